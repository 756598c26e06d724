package dev.headroom.integration.jobs.office;

import java.lang.ref.Reference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Work that reads a table into a list. A row takes about a kilobyte there. */
@RestController
class Customers {

    private static final String ROWS = """
            select x as id, 'Customer ' || x as name, 'customer' || x || '@example.com' as email,
                   x || ' Long Street' as street, 'Town ' || mod(x, 900) as town, x * 7 as balance
            from system_range(1, ?)""";

    /** The rows are streamed, as those of a database in another process would be. */
    private final JdbcTemplate jdbc =
            new JdbcTemplate(new DriverManagerDataSource("jdbc:h2:mem:;LAZY_QUERY_EXECUTION=TRUE"));

    private final AtomicBoolean nightlyIsDue = new AtomicBoolean();
    private final BackOffice office;

    Customers(BackOffice office) {
        this.office = office;
    }

    @Async
    public void reindex() throws InterruptedException {
        List<Map<String, Object>> rows = jdbc.queryForList(ROWS, 60_000);
        Thread.sleep(3000);
        Reference.reachabilityFence(rows);
        office.count("reindex");
    }

    @PostMapping("/nightly")
    public void makeNightlyDue() {
        nightlyIsDue.set(true);
    }

    @Scheduled(fixedDelay = 200)
    public void nightly() {
        office.count("schedule");
        if (nightlyIsDue.getAndSet(false)) {
            jdbc.queryForList(ROWS, 400_000);
            office.count("nightly");
        }
    }

    @RestController
    record Reindexing(Customers customers) {
        @PostMapping("/reindex")
        void start() throws InterruptedException {
            customers.reindex();
        }
    }
}
