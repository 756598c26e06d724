package dev.headroom.benchmarks.app;

import org.jspecify.annotations.Nullable;

/** Allocates memory that nothing holds. */
final class Garbage {

    static final int ARRAY_KB = 4;

    /** Each array is written here, so that the compiler cannot remove its allocation. */
    private static volatile byte @Nullable [] sink;

    private Garbage() {}

    static void make(int kb) {
        for (int made = 0; made < kb; made += ARRAY_KB) {
            sink = new byte[ARRAY_KB * 1024];
        }
    }
}
