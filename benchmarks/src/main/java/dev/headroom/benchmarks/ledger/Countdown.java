package dev.headroom.benchmarks.ledger;

import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.jvm.AgentLoader;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Gives a request the order to stop, as the sampler would, before the checkpoint that its {@code Stop-At} header counts. */
@Component
class Countdown extends OncePerRequestFilter {

    private static final ThreadLocal<int @Nullable []> LEFT = new ThreadLocal<>();

    Countdown() throws IOException {
        LEFT.get();
        AgentLoader.connect(getClass().getClassLoader(), (socket, bytes) -> tick())
                .ifPresent(threshold -> threshold.accept(0));
    }

    static void tick() {
        int[] left = LEFT.get();
        Run run = left != null && left[0]-- == 0 ? Checkpoint.current() : null;
        if (run != null) {
            run.stop(new StopOrder(0, false, false));
        }
    }

    /** Returns how many checkpoints a request with no such header has passed. */
    static int passed() {
        int[] left = LEFT.get();
        return left == null ? 0 : -left[0] - 1;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        LEFT.set(new int[] {request.getIntHeader("Stop-At")});
        try {
            chain.doFilter(request, response);
        } finally {
            LEFT.remove();
        }
    }
}
