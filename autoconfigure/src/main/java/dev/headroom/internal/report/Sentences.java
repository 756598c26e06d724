package dev.headroom.internal.report;

import static dev.headroom.internal.Words.megabytes;

import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.Words;
import dev.headroom.internal.heap.Bounds;
import dev.headroom.internal.heap.Heap;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.heap.Pressure;
import dev.headroom.internal.reading.SystemMemory;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Says in plain words what the guard does and why, for the log, the health details and the live page. */
public final class Sentences {

    private Sentences() {}

    public static String state(Snapshot snapshot) {
        boolean observing = snapshot.limits().mode() == Mode.OBSERVE;
        String action = switch (snapshot.state()) {
            case ADMITTING -> "Admitting all requests";
            case LIMITING ->
                (observing ? "Would refuse" : "Refusing")
                        + (snapshot.reason() == Reason.HEAP || snapshot.reason() == Reason.POOL
                                ? " requests that would add to what rests"
                                : " requests that do not fit");
            case REFUSING -> (observing ? "Would refuse" : "Refusing") + " requests";
        };
        return action + ": " + cause(snapshot) + "." + suspect(snapshot);
    }

    /** Costly requests may be kept out mainly by what rests, so a route that has left more than they reserve comes first. */
    private static String suspect(Snapshot snapshot) {
        Reason reason = snapshot.reason();
        if (reason == Reason.NONE || reason == Reason.DRILL || reason == Reason.DIRECT) {
            return "";
        }
        Suspects.Share resting = snapshot.suspects().resting();
        Suspects.Share reserved =
                reason == Reason.RESERVATION ? snapshot.suspects().reserved() : null;
        if (reserved != null && (resting == null || reserved.bytes() > resting.bytes())) {
            return " " + reserved.route() + " has reserved " + megabytes(reserved.bytes()) + ".";
        }
        if (resting != null) {
            return " " + resting.route() + " has left about " + megabytes(resting.bytes()) + " behind.";
        }
        return reason == Reason.RESERVATION ? "" : " No route explains the growth.";
    }

    private static String cause(Snapshot snapshot) {
        MemoryStatus heap = snapshot.heap();
        boolean limiting = snapshot.state() == State.LIMITING;
        return switch (snapshot.reason()) {
            case NONE, HEAP -> resting("the heap", heap);
            case POOL -> resting("the long-lived pool", heap);
            case RESERVATION -> reserved("the heap", heap);
            case DIRECT -> {
                MemoryStatus direct = Objects.requireNonNullElse(snapshot.direct(), heap);
                yield limiting ? reserved("direct memory", direct) : resting("direct memory", direct);
            }
            case CONTAINER, THRASHING ->
                snapshot.levels().stream()
                        .filter(level -> level.reason() == snapshot.reason() && !limiting && !heap.over())
                        .map(level -> level(level, snapshot))
                        .findAny()
                        .orElseGet(() -> reserved("the heap that the container has room for", heap));
            case DRILL -> "the mode is drill";
        };
    }

    private static String resting(String where, MemoryStatus standing) {
        return megabytes(standing.resting()) + " rests in " + where + ", and the limit is "
                + megabytes(standing.bounds().restingLimit());
    }

    private static String reserved(String where, MemoryStatus standing) {
        return megabytes(standing.resting()) + " rests and " + megabytes(standing.reserved())
                + " is reserved in " + where + ", and the limit is "
                + megabytes(standing.bounds().limit());
    }

    private static String level(Pressure.Level level, Snapshot snapshot) {
        if (level.reason() == Reason.THRASHING) {
            return "collections that free little take " + level.value() + "% of the time, and the limit is "
                    + level.limit() + "%";
        }
        SystemMemory system = snapshot.reading().system();
        return megabytes(level.value()) + " of the " + (system != null && system.container() ? "container" : "host")
                + " is in use, and the limit is " + megabytes(level.limit());
    }

    /** @param endpoint the path of the endpoint, if it is exposed */
    public static String startUp(Snapshot snapshot, String collector, @Nullable String endpoint) {
        Bounds heap = snapshot.heap().bounds();
        StringBuilder line = new StringBuilder("Headroom is in "
                + Words.of(snapshot.limits().mode())
                + " mode. Collectors: " + collector + ". Limits: heap " + megabytes(heap.limit()) + " of "
                + megabytes(heap.max()) + ", pool " + megabytes(Heap.poolLimit(snapshot.reading(), snapshot.limits())));
        MemoryStatus direct = snapshot.direct();
        if (direct != null) {
            line.append(", direct ").append(megabytes(direct.bounds().limit()));
        }
        for (Pressure.Level level : snapshot.levels()) {
            if (level.reason() == Reason.CONTAINER && level.limit() < level.max()) {
                line.append(", container ").append(megabytes(level.limit()));
            }
        }
        return line
                + (endpoint != null
                        ? ". Live state: " + endpoint
                        : ". To see the live state, add 'memory' to management.endpoints.web.exposure.include");
    }
}
