package dev.headroom.shop;

import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ImportController {

    private static final int SUPPLIERS = 10;

    private final Importer importer;
    private final AtomicInteger started = new AtomicInteger();

    ImportController(Importer importer) {
        this.importer = importer;
    }

    /** Starts an import for each supplier, and answers at once. */
    @PostMapping("/imports")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Progress start() throws InterruptedException {
        for (int supplier = 0; supplier < SUPPLIERS; supplier++) {
            started.incrementAndGet();
            importer.importPriceList();
        }
        return progress();
    }

    @GetMapping("/imports")
    Progress progress() {
        return new Progress(started.get(), importer.done(), importer.failed());
    }

    record Progress(int started, int done, int failed) {}
}
