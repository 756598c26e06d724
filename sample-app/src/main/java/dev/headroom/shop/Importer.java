package dev.headroom.shop;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Component;

/** Imports a supplier's price list in the background. Boot's executor would run eight at once, which no small heap holds. */
@Component
class Importer {

    private static final int PRODUCTS = 20_000;
    private static final int DESCRIPTION_LENGTH = 1000;

    private final AtomicInteger done = new AtomicInteger();
    private final AtomicInteger failed = new AtomicInteger();

    /** Holds about 20 MB of products while it waits for a slow database. */
    @Async
    public void importPriceList() throws InterruptedException {
        boolean saved = false;
        try {
            List<String> products = new ArrayList<>();
            for (int product = 0; product < PRODUCTS; product++) {
                products.add("Product " + product + ": " + "x".repeat(DESCRIPTION_LENGTH));
            }
            Thread.sleep(1000);
            saved = products.size() == PRODUCTS;
        } finally {
            (saved ? done : failed).incrementAndGet();
        }
    }

    public int done() {
        return done.get();
    }

    public int failed() {
        return failed.get();
    }
}
