package dev.headroom.benchmarks.real;

import dev.headroom.benchmarks.app.ServiceTime;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Looks prices up in a table of 1.6 MB. The first request builds it from every product, and the others wait for that. */
@RestController
class TariffController {

    /** A machine that reads the rows faster waits out the rest of this time. */
    private static final long BUILD_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final JdbcTemplate jdbc;

    /** A monitor would pin the waiting virtual threads on JDK 21. */
    private final Lock lock = new ReentrantLock();

    private int @Nullable [] table;

    TariffController(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    @GetMapping("/tariff/{id}")
    ResponseEntity<Integer> tariff(@PathVariable int id) throws InterruptedException {
        long began = System.nanoTime();
        int cents = table()[Math.floorMod(id, SampleData.PRODUCTS)];
        return ServiceTime.since(began, cents);
    }

    private int[] table() throws InterruptedException {
        lock.lock();
        try {
            if (table == null) {
                table = build();
            }
            return table;
        } finally {
            lock.unlock();
        }
    }

    private int[] build() throws InterruptedException {
        long done = System.nanoTime() + BUILD_NANOS;
        int[] cents = new int[SampleData.PRODUCTS];
        jdbc.query("select id, cents from product", row -> {
            cents[row.getInt(1) - 1] = row.getInt(2);
        });
        TimeUnit.NANOSECONDS.sleep(done - System.nanoTime());
        return cents;
    }
}
