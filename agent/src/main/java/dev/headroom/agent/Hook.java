package dev.headroom.agent;

import java.util.function.LongConsumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What the JDK's methods call. They can see only the JDK's own classes, so the agent defines a renamed copy of this one
 * among them. It must stay one class with no lambda, and use none of the methods that call it.
 */
public final class Hook implements LongConsumer {

    /** Each 32nd element is reported whatever the thresholds, as each read of a socket is, so that no heap fills unseen. */
    private static final int SAMPLE = 31;

    /** The least of the connections' thresholds. At 0 every checkpoint is reported. */
    private static volatile long least = Long.MAX_VALUE;

    private static volatile Hook[] connections = {};

    private final ObjLongConsumer<@Nullable AutoCloseable> listener;
    private volatile long threshold = Long.MAX_VALUE;

    private Hook(ObjLongConsumer<@Nullable AutoCloseable> listener) {
        this.listener = listener;
    }

    /** Returns what sets the least allocation to report. While that is the largest long, the listener is not kept. */
    public static LongConsumer connect(ObjLongConsumer<@Nullable AutoCloseable> listener) {
        return new Hook(listener);
    }

    @Override
    public void accept(long bytes) {
        synchronized (Hook.class) {
            Hook[] next = new Hook
                    [connections.length + (bytes < Long.MAX_VALUE ? 1 : 0) - (threshold < Long.MAX_VALUE ? 1 : 0)];
            threshold = bytes;
            int count = 0;
            long lowest = bytes;
            for (Hook other : connections) {
                if (other != this) {
                    next[count++] = other;
                    lowest = Math.min(lowest, other.threshold);
                }
            }
            if (count < next.length) {
                next[count] = this;
            }
            connections = next;
            least = lowest;
        }
    }

    /** Before a structure of this size takes one more element. */
    public static void grow(int size) {
        if ((size & SAMPLE) == SAMPLE || least == 0) {
            report(null, 0);
        }
    }

    /** Before an array of so many elements of so many bytes is made. */
    public static void allocate(int count, int size) {
        if ((long) count * size >= least) {
            report(null, (long) count * size);
        }
    }

    /** Before a socket is read. */
    public static void read(AutoCloseable socket) {
        report(socket, 0);
    }

    private static void report(@Nullable AutoCloseable socket, long bytes) {
        for (Hook connection : connections) {
            if (bytes == 0 || bytes >= connection.threshold) {
                connection.listener.accept(socket, bytes);
            }
        }
    }
}
