package dev.headroom.benchmarks.real;

import java.lang.ref.Reference;
import java.util.List;
import java.util.Map;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Takes orders in bulk, and books them at once or later. */
@RestController
class OrderController {

    private static final long BOOKING_MILLIS = 500;
    private static final long JOB_MILLIS = 1000;

    private final AsyncTaskExecutor executor;

    OrderController(AsyncTaskExecutor applicationTaskExecutor) {
        this.executor = applicationTaskExecutor;
    }

    @PostMapping("/orders")
    int now(@RequestBody List<Map<String, Object>> orders) {
        book(orders, BOOKING_MILLIS);
        return orders.size();
    }

    @PostMapping("/orders/jobs")
    int later(@RequestBody List<Map<String, Object>> orders) {
        executor.execute(() -> book(orders, JOB_MILLIS));
        return orders.size();
    }

    /** Stands for a call to a slow system, during which the orders are needed. */
    private static void book(List<Map<String, Object>> orders, long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while booking", ex);
        }
        Reference.reachabilityFence(orders);
    }
}
