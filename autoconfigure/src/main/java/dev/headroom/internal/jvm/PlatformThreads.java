package dev.headroom.internal.jvm;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Lists threads by their groups, which takes no safepoint, unlike {@link Thread#getAllStackTraces()}. */
final class PlatformThreads {

    private static final String CARRIER = "jdk.internal.misc.CarrierThread";

    private PlatformThreads() {}

    /** Returns the live platform threads, without those that carry virtual threads. One that is just starting may be missed. */
    static List<Thread> withoutCarriers() {
        ThreadGroup root = Objects.requireNonNull(Thread.currentThread().getThreadGroup());
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[root.activeCount()];
        int count = root.enumerate(threads);
        return Arrays.stream(threads, 0, count)
                .filter(thread -> !thread.getClass().getName().equals(CARRIER))
                .toList();
    }
}
