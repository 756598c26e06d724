package dev.headroom.benchmarks.real;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.http.ResponseEntity;
import org.springframework.security.crypto.argon2.Argon2PasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The back office: logins, imports, reports that are mailed later, and notifications. */
@RestController
class OfficeController {
    private static final int PRICE_ROWS = 2000;
    private static final int POLL_SECONDS = 4;

    private final PasswordEncoder passwords = Argon2PasswordEncoder.defaultsForSpringSecurity_v5_8();
    private final Workbooks workbooks;
    private final AsyncTaskExecutor executor;
    private byte @Nullable [] prices;

    OfficeController(Workbooks workbooks, AsyncTaskExecutor applicationTaskExecutor) {
        this.workbooks = workbooks;
        this.executor = applicationTaskExecutor;
    }

    @GetMapping("/login")
    boolean login(@RequestParam String password) {
        return passwords.encode(password) != null;
    }

    @GetMapping("/import")
    double importPrices() throws IOException {
        try (XSSFWorkbook workbook = new XSSFWorkbook(new ByteArrayInputStream(prices()))) {
            double sum = 0;
            for (Row row : workbook.getSheetAt(0)) {
                sum += row.getCell(1).getNumericCellValue();
            }
            return sum;
        }
    }

    /** Stands for a supplier's file, which the first import fetches. */
    private synchronized byte[] prices() throws IOException {
        return prices = prices != null ? prices : workbooks.sales(PRICE_ROWS);
    }

    @GetMapping("/mailed-report")
    ResponseEntity<Void> mailReport(@RequestParam int rows) {
        executor.execute(() -> {
            try {
                workbooks.sales(rows);
            } catch (IOException ex) {
                throw new UncheckedIOException(ex);
            }
        });
        return ResponseEntity.accepted().build();
    }

    @GetMapping("/notifications")
    CompletableFuture<String> notifications() {
        return new CompletableFuture<String>().completeOnTimeout("none", POLL_SECONDS, TimeUnit.SECONDS);
    }
}
