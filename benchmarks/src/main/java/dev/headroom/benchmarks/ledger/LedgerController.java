package dev.headroom.benchmarks.ledger;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class LedgerController {

    private final Accounts accounts;
    private final JdbcTemplate jdbc;
    private final HikariDataSource pool;

    LedgerController(Accounts accounts, JdbcTemplate jdbc, HikariDataSource pool) {
        this.accounts = accounts;
        this.jdbc = jdbc;
        this.pool = pool;
    }

    @GetMapping("/accounts/{account}")
    Map<String, Object> read(@PathVariable int account) {
        return Map.of("rows", accounts.read(account), "checkpoints", Countdown.passed());
    }

    @PostMapping("/accounts/{account}")
    Map<String, Object> write(@PathVariable int account, @RequestParam int lines, @RequestParam Accounts.Habit habit)
            throws IOException {
        accounts.write(account, lines, habit);
        return Map.of("checkpoints", Countdown.passed());
    }

    /** Two gigabytes, all of which PostgreSQL's driver would buffer before it returned. */
    @GetMapping("/everything")
    int everything() {
        return jdbc.queryForList("select repeat('x', 1000) from generate_series(1, 2000000)")
                .size();
    }

    /** Returns the committed rows of each account. */
    @GetMapping("/audit/rows")
    Map<Integer, Integer> rows() {
        Map<Integer, Integer> rows = new TreeMap<>();
        jdbc.query("select account, count(*) from entry group by account", row -> {
            rows.put(row.getInt(1), row.getInt(2));
        });
        return rows;
    }

    /** Takes all three connections at once, and returns whether each is sound. */
    @GetMapping("/audit/pool")
    List<Boolean> pool() throws SQLException {
        try (Connection first = pool.getConnection();
                Connection second = pool.getConnection();
                Connection third = pool.getConnection()) {
            return List.of(isSound(first), isSound(second), isSound(third));
        }
    }

    private static boolean isSound(Connection connection) throws SQLException {
        return connection.isValid(5) && connection.getAutoCommit() && !connection.isReadOnly();
    }

    @ExceptionHandler(Throwable.class)
    ResponseEntity<String> failed(Throwable cause) {
        return ResponseEntity.internalServerError()
                .body(NestedExceptionUtils.getMostSpecificCause(cause).toString());
    }
}
