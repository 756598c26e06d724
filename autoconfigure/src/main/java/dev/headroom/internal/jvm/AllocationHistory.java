package dev.headroom.internal.jvm;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** The running total of allocation at recent readings, which tells what was allocated during a concurrent collection. */
final class AllocationHistory {

    /** Longer than any concurrent collection that is worth waiting for. */
    private static final long SPAN = Duration.ofSeconds(30).toNanos();

    private final Deque<Point> points = new ArrayDeque<>();

    /** @param total all that has ever been allocated, or -1 on a JVM that does not count it */
    void add(long time, long total) {
        points.addLast(new Point(time, total));
        while (time - points.getFirst().time() > SPAN) {
            points.removeFirst();
        }
    }

    /** Returns what was allocated in so many nanoseconds before the latest reading, or a little more. */
    long allocatedWithin(long nanos) {
        Point latest = points.getLast();
        Point start = latest;
        for (Iterator<Point> older = points.descendingIterator();
                older.hasNext() && latest.time() - start.time() < nanos; ) {
            start = older.next();
        }
        return latest.total() - start.total();
    }

    private record Point(long time, long total) {}
}
