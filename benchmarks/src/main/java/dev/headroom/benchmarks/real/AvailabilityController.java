package dev.headroom.benchmarks.real;

import dev.headroom.benchmarks.app.ServiceTime;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.springframework.data.domain.Limit;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Loads a few products, and holds them while it waits for a slow backend. */
@RestController
class AvailabilityController {

    private static final int PRODUCTS = 50;
    private static final int BACKEND_MILLIS = 4000;

    private final Products products;

    AvailabilityController(Products products) {
        this.products = products;
    }

    @GetMapping("/availability")
    ResponseEntity<List<Product>> availability() throws InterruptedException {
        long began = System.nanoTime();
        int after = ThreadLocalRandom.current().nextInt(SampleData.PRODUCTS - PRODUCTS);
        List<Product> found = products.findByIdGreaterThanOrderById(after, Limit.of(PRODUCTS));
        Thread.sleep(BACKEND_MILLIS);
        return ServiceTime.since(began, found);
    }
}
