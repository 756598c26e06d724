package dev.headroom.benchmarks.app;

import com.netflix.concurrency.limits.Limiter;
import com.netflix.concurrency.limits.limit.Gradient2Limit;
import com.netflix.concurrency.limits.limiter.SimpleLimiter;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.bulkhead.BulkheadConfig;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.stereotype.Component;

/** Puts one of the alternatives to Headroom in front of the service. */
@Component
@ConditionalOnProperty("peer")
public class PeerFilter implements Filter {

    private static final double MIN_FREE = 0.15;

    /** Gives what to run when the request ends, or nothing to refuse it. */
    private final Supplier<Optional<Runnable>> guard;

    /** The beginnings of the paths that pass unguarded. */
    private final List<String> spared;

    PeerFilter(@Value("${peer}") String peer, @Value("${peer.spared:}") List<String> spared) {
        this.spared = spared;
        this.guard = switch (peer) {
            case "formula" -> PeerFilter::formula;
            case "limits" -> limits();
            default -> bulkhead(Integer.parseInt(peer.substring("bulkhead-".length())));
        };
    }

    private static Optional<Runnable> formula() {
        Runtime runtime = Runtime.getRuntime();
        long free = runtime.maxMemory() - (runtime.totalMemory() - runtime.freeMemory());
        return free < runtime.maxMemory() * MIN_FREE ? Optional.empty() : Optional.of(() -> {});
    }

    private static Supplier<Optional<Runnable>> limits() {
        Limiter<String> limiter =
                SimpleLimiter.newBuilder().limit(Gradient2Limit.newDefault()).build();
        return () -> limiter.acquire("").map(listener -> listener::onSuccess);
    }

    private static Supplier<Optional<Runnable>> bulkhead(int size) {
        Bulkhead bulkhead = Bulkhead.of(
                "all", BulkheadConfig.custom().maxConcurrentCalls(size).build());
        return () -> bulkhead.tryAcquirePermission() ? Optional.of(bulkhead::onComplete) : Optional.empty();
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (spared.stream().anyMatch(((HttpServletRequest) request).getRequestURI()::startsWith)) {
            chain.doFilter(request, response);
            return;
        }
        Runnable release = guard.get().orElse(null);
        if (release == null) {
            // Without this a refused upload would count against the peer as a broken connection.
            request.getInputStream().transferTo(OutputStream.nullOutputStream());
            ((HttpServletResponse) response).setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
            return;
        }
        try {
            chain.doFilter(request, response);
        } finally {
            if (request.isAsyncStarted()) {
                request.getAsyncContext().addListener(new OnComplete(release));
            } else {
                release.run();
            }
        }
    }

    private record OnComplete(Runnable task) implements AsyncListener {

        @Override
        public void onComplete(AsyncEvent event) {
            task.run();
        }

        @Override
        public void onTimeout(AsyncEvent event) {}

        @Override
        public void onError(AsyncEvent event) {}

        @Override
        public void onStartAsync(AsyncEvent event) {}
    }
}
