package dev.headroom.internal.actuate;

import dev.headroom.State;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.report.History;
import dev.headroom.internal.report.Snapshot;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The health of memory, in terms that suit any version of Boot. By default it is always up: a fleet is short of memory
 * all at once, and would be drained or restarted all at once.
 */
public final class MemoryHealth {

    private final Report report;
    private final Guard guard;
    private final History history;
    private final boolean outOfService;
    private final @Nullable Duration downAfter;

    public MemoryHealth(
            Report report, Guard guard, History history, boolean outOfService, @Nullable Duration downAfter) {
        this.report = report;
        this.guard = guard;
        this.history = history;
        this.outOfService = outOfService;
        this.downAfter = downAfter;
    }

    public Finding find() {
        return new Finding(status(), report.summary());
    }

    private String status() {
        Snapshot snapshot = guard.snapshot();
        if (snapshot.limits().mode() == Mode.OBSERVE) {
            return "UP";
        }
        if (history.refusingFor()
                .filter(time -> downAfter != null && time.compareTo(downAfter) >= 0)
                .isPresent()) {
            return "DOWN";
        }
        return outOfService && snapshot.state() == State.REFUSING ? "OUT_OF_SERVICE" : "UP";
    }

    public record Finding(String status, Map<String, Object> details) {

        public static final Finding OFF = new Finding("UP", Map.of("message", "Headroom is switched off."));
    }
}
