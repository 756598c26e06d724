package dev.headroom.internal.report;

import dev.headroom.Reason;
import dev.headroom.State;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** The latest readings, one a second, and the latest changes of state. Fixed in size. */
public final class History implements Observer {

    static final int POINTS = 300;
    static final int CHANGES = 50;

    private static final long STEP = TimeUnit.SECONDS.toNanos(1);

    private final Clock clock;
    private final Deque<Point> points = new ArrayDeque<>();
    private final Deque<Change> changes = new ArrayDeque<>();

    private State state = State.ADMITTING;
    private Reason reason = Reason.NONE;
    private State worst = State.ADMITTING;
    private long pointAt;
    private boolean full;
    private long fullSince;
    private long time;

    public History(Clock clock) {
        this.clock = clock;
    }

    @Override
    public synchronized void accept(Snapshot snapshot) {
        time = snapshot.reading().time();
        boolean wasFull = full;
        full = isFull(snapshot);
        fullSince = wasFull ? fullSince : time;
        if (snapshot.state() != state || snapshot.reason() != reason) {
            state = snapshot.state();
            reason = snapshot.reason();
            add(changes, CHANGES, new Change(clock.millis(), state, reason, Sentences.state(snapshot)));
        }
        worst = state.compareTo(worst) > 0 ? state : worst;
        if (points.isEmpty() || time - pointAt >= STEP) {
            MemoryStatus heap = snapshot.heap();
            add(
                    points,
                    POINTS,
                    new Point(
                            clock.millis(),
                            heap.usage().used(),
                            heap.resting(),
                            heap.reserved(),
                            heap.bounds().limit(),
                            worst));
            pointAt = time;
            worst = state;
        }
    }

    private static <T> void add(Deque<T> latest, int most, T item) {
        if (latest.size() == most) {
            latest.removeFirst();
        }
        latest.addLast(item);
    }

    public synchronized List<Point> points() {
        return List.copyOf(points);
    }

    public synchronized List<Change> changes() {
        return List.copyOf(changes);
    }

    /** Returns for how long resting memory has refused requests without a break, all of them or those that fill it. */
    public synchronized Optional<Duration> refusingFor() {
        return full ? Optional.of(Duration.ofNanos(time - fullSince)) : Optional.empty();
    }

    /** Work that only waits is no ground for a restart or a heap dump. */
    private static boolean isFull(Snapshot snapshot) {
        Reason reason = snapshot.reason();
        if (snapshot.state() == State.REFUSING) {
            return reason != Reason.DRILL;
        }
        return snapshot.limiting().refuses() && (reason == Reason.HEAP || reason == Reason.POOL);
    }

    /** @param state the worst since the previous point */
    public record Point(long epochMillis, long allocated, long resting, long reserved, long limit, State state) {}

    public record Change(long epochMillis, State state, Reason reason, String message) {}
}
