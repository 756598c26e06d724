package dev.headroom.benchmarks.real;

import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.springframework.data.domain.Limit;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Costly routes that clients of very different needs share. */
@RestController
class SharedRoutesController {

    private static final int LARGE_OWNER = 111;
    private static final long STALL_FROM = TimeUnit.SECONDS.toNanos(4);
    private static final long STALL_UNTIL = TimeUnit.SECONDS.toNanos(10);

    private final Products products;
    private final JdbcTemplate jdbc;
    private final Supplier<Long> firstQuote = SingletonSupplier.of(System::nanoTime)::obtain;

    SharedRoutesController(Products products, JdbcTemplate jdbc) {
        this.products = products;
        this.jdbc = jdbc;
    }

    /** Nothing in the URL shows that one owner has far more than the others. */
    @GetMapping("/owners/{id}")
    int owner(@PathVariable int id) throws InterruptedException {
        return id == LARGE_OWNER ? hold(25_000, 500) : hold(10, 0);
    }

    @GetMapping("/stock-report")
    int stockReport() throws InterruptedException {
        return hold(12_000, 300);
    }

    /** It holds its rows while it waits for a supplier, which stalls for six seconds. */
    @GetMapping("/quote")
    int quote() throws InterruptedException {
        long began = firstQuote.get();
        List<Map<String, Object>> rows = jdbc.queryForList("select * from product where id <= 18000");
        long now = System.nanoTime() - began;
        TimeUnit.NANOSECONDS.sleep(now >= STALL_FROM ? STALL_UNTIL - now : 0);
        return rows.size();
    }

    private int hold(int entities, int millis) throws InterruptedException {
        List<Product> found = products.findByIdGreaterThanOrderById(0, Limit.of(entities));
        Thread.sleep(millis);
        return found.size();
    }
}
