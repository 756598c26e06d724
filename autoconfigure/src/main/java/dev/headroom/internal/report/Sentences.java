package dev.headroom.internal.report;

import static dev.headroom.internal.Words.megabytes;

import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.Words;
import dev.headroom.internal.checkpoint.Sample;
import dev.headroom.internal.heap.Bounds;
import dev.headroom.internal.heap.Heap;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.heap.Pressure;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says in plain words what the guard does and why, for the log, the health details and the live page. */
public final class Sentences {

    /** The percentage from which a path or a caller is worth naming in the log. */
    private static final int STANDS_OUT = 10;

    private Sentences() {}

    /** It holds nothing that a client sent. */
    public static String state(Snapshot snapshot) {
        return action(snapshot) + ": " + Causes.of(snapshot) + "." + suspect(snapshot) + advice(snapshot);
    }

    private static String action(Snapshot snapshot) {
        String refusing = snapshot.limits().mode() == Mode.OBSERVE ? "Would refuse" : "Refusing";
        if (snapshot.state() == State.REFUSING) {
            return refusing + " requests";
        }
        if (snapshot.state() == State.ADMITTING) {
            int waiting = snapshot.waiting();
            return "Admitting all requests" + (waiting == 0 ? "" : ", though " + waiting + " must wait a moment");
        }
        Limiting limiting = snapshot.limiting();
        if (limiting.refuses()) {
            return refusing
                    + (isResting(snapshot) ? " requests that would add to what rests" : " requests that do not fit");
        }
        if (limiting.shortfall() == null) {
            return "Pausing work that outgrows the heap";
        }
        return "Delaying work until it fits";
    }

    private static boolean isResting(Snapshot snapshot) {
        return snapshot.reason() == Reason.HEAP || snapshot.reason() == Reason.POOL;
    }

    /** Costly requests may be kept out mainly by what rests, so a route that has left more than they reserve comes first. */
    private static String suspect(Snapshot snapshot) {
        Reason reason = snapshot.reason();
        if (reason == Reason.NONE || reason == Reason.DRILL || reason == Reason.DIRECT) {
            return "";
        }
        Suspects.Share resting = snapshot.suspects().resting();
        Suspects.Share reserved = snapshot.suspects().reserved();
        boolean crowded = snapshot.state() == State.LIMITING && !isResting(snapshot);
        if (crowded && reserved != null && (resting == null || reserved.bytes() > resting.bytes())) {
            return " " + reserved.route() + " has reserved " + megabytes(reserved.bytes()) + ".";
        }
        if (resting != null) {
            return " " + resting.route() + " has left about " + megabytes(resting.bytes()) + " behind.";
        }
        if (crowded) {
            return "";
        }
        return snapshot.suspects().hints().stream()
                .map(hint -> " " + hint.sentence())
                .collect(Collectors.joining("", " No route explains the growth.", ""));
    }

    private static String advice(Snapshot snapshot) {
        return switch (snapshot.reason()) {
            case NONE, DRILL -> "";
            case RESERVATION ->
                " If one caller or path takes most, limit that one. Otherwise add heap or instances, make the route hold less, or correct its cost or priority.";
            case HEAP, POOL, THRASHING -> " Look for a leak or a cache without a bound, or raise the heap.";
            case DIRECT -> " Raise -XX:MaxDirectMemorySize.";
            case CONTAINER -> " Give the process more memory, or lower the maximum heap.";
        };
    }

    /** Names the heaviest path and caller, where samples are on and one stands out. */
    static String offenders(Offenders.Ranking ranking) {
        return heaviest("path", ranking.paths()) + heaviest("caller", ranking.callers());
    }

    private static String heaviest(String kind, List<Offender> offenders) {
        if (offenders.isEmpty() || offenders.get(0).percent() < STANDS_OUT) {
            return "";
        }
        Offender first = offenders.get(0);
        return " The heaviest " + kind + " of late is " + Words.quoted(first.name()) + " with " + first.percent() + "%"
                + trace(first.traceId()) + ".";
    }

    static String request(@Nullable Sample sample) {
        if (sample == null) {
            return "";
        }
        return " It was " + Words.quoted(sample.path()) + " from " + Words.quoted(sample.caller())
                + trace(sample.traceId()) + ".";
    }

    private static String trace(String id) {
        return id.isEmpty() ? "" : " (trace " + id + ")";
    }

    /** @param endpoint says where the live state is, or how to see it */
    public static String startUp(Snapshot snapshot, String collector, String endpoint) {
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
        return line + ". " + endpoint;
    }
}
