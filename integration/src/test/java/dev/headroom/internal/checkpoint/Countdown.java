package dev.headroom.internal.checkpoint;

import dev.headroom.internal.jvm.AgentLoader;
import dev.headroom.internal.stack.RiskLog;
import dev.headroom.internal.stack.Stacks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes calls on one thread, and gives the order to stop, as the sampler would, at a chosen one of the agent's checkpoints.
 * It is in this package so that its own frames count as those of the checkpoint.
 */
public final class Countdown implements Run.Request, AutoCloseable {

    private static final int NEVER = -1;
    private static final StopOrder ORDER = new StopOrder(1, true, false);

    private final Checkpoints checkpoints = new Checkpoints(() -> {});
    private final Thread thread = Thread.currentThread();
    private final LongConsumer threshold;

    private @Nullable Run run;
    private @Nullable List<Passed> survey;
    private boolean inside;
    private int orderAt;
    private int passed;

    /** @param application the package of the application's own code */
    public Countdown(String application) throws IOException {
        checkpoints.enable(new Stacks(List.of(application)), new RiskLog(true), () -> -1);
        threshold = AgentLoader.connect(getClass().getClassLoader(), this::pass).orElseThrow();
        threshold.accept(0);
    }

    private void pass(@Nullable AutoCloseable socket, long bytes) {
        Run current = run;
        if (Thread.currentThread() != thread || current == null || inside) {
            return;
        }
        inside = true;
        try {
            if (survey != null) {
                survey.add(new Passed(List.of(new Throwable().getStackTrace()), socket != null));
            }
            if (!current.stopped() && passed++ == orderAt) {
                current.stop(ORDER);
                // A small answer takes too few reads to have its socket closed otherwise.
                if (socket != null) {
                    current.insist();
                }
            }
            Checkpoint.hooked(socket, bytes);
            if (current.insisted()) {
                current.withdrawOrder();
                current.stop(ORDER);
            }
        } finally {
            inside = false;
        }
    }

    /** Returns the checkpoints that a call passes. */
    public List<Passed> survey(Callable<?> call) throws Exception {
        List<Passed> seen = new ArrayList<>();
        survey = seen;
        order(call, NEVER);
        survey = null;
        return seen;
    }

    /** Returns the checkpoint at which the order took effect, or nothing if the call ended before a safe point came. */
    public OptionalInt order(Callable<?> call, int checkpoint) throws Exception {
        orderAt = checkpoint;
        passed = 0;
        Run entered = Objects.requireNonNull(checkpoints.enter(this));
        run = entered;
        try {
            call.call();
        } catch (Exception | Error ex) {
            if (!entered.stopped()) {
                throw ex;
            }
        } finally {
            run = null;
            entered.leave();
        }
        return entered.stopped() ? OptionalInt.of(passed - 1) : OptionalInt.empty();
    }

    @Override
    public boolean handedOff() {
        return false;
    }

    @Override
    public boolean idempotent() {
        return true;
    }

    @Override
    public void close() {
        threshold.accept(Long.MAX_VALUE);
    }

    /** @param socket whether it comes before a read of a socket */
    public record Passed(List<StackTraceElement> stack, boolean socket) {}
}
