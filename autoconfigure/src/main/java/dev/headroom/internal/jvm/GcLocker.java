package dev.headroom.internal.jvm;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/**
 * Older JVMs cannot collect while native code works on an array, as compression does, and drop a collection that is asked
 * for meanwhile. Serial and Parallel before JDK 25, and G1 before 22, also fail an allocation that this has held up a few
 * times, without clearing soft references. The JVM does not tell when that is so, but the threads' stacks do.
 */
final class GcLocker {

    private static final Pattern COMPRESSION = Pattern.compile("(?i)zip|zstd|lz4|snappy|brotli");
    private static final int LOOKS = 10;
    private static final int BUSY = 2;
    private static final long BETWEEN_LOOKS = 500_000;
    private static final int ATTEMPTS = 10;
    private static final long BETWEEN_ATTEMPTS = 2_000_000;

    private final boolean possible;

    /** @param collectors the names of the JVM's collectors */
    GcLocker(String collectors, int jdk) {
        this.possible = jdk < 25 && collectors.contains("MarkSweep") || jdk < 22 && collectors.contains("G1");
    }

    /** Asks for a collection until it runs, a few times at most, and returns whether it did. */
    static boolean insist(BooleanSupplier collect) {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            if (collect.getAsBoolean()) {
                return true;
            }
            LockSupport.parkNanos(BETWEEN_ATTEMPTS);
        }
        return false;
    }

    /** Whether collections are held up for so much of the time that filling the heap could fail. */
    boolean busy() {
        int seen = 0;
        for (int look = 0; possible && look < LOOKS && seen < BUSY; look++) {
            seen += compressing() ? 1 : 0;
            LockSupport.parkNanos(BETWEEN_LOOKS);
        }
        return seen >= BUSY;
    }

    private static boolean compressing() {
        for (ThreadInfo thread : ManagementFactory.getThreadMXBean().dumpAllThreads(false, false, 1)) {
            for (StackTraceElement top : thread.getStackTrace()) {
                if (top.isNativeMethod()
                        && COMPRESSION.matcher(top.getClassName()).find()) {
                    return true;
                }
            }
        }
        return false;
    }
}
