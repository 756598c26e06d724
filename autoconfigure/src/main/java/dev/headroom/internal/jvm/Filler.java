package dev.headroom.internal.jvm;

import org.jspecify.annotations.Nullable;

/**
 * Makes the chunks that fill the heap so that the JVM clears soft references.
 *
 * <p>Before JDK 20, ZGC fails an allocation after any cycle that began while it waited, even one that cleared no soft
 * reference (JDK-8289838). A tiny object waits twice, first for a new thread-local buffer and then for itself, and the
 * second wait starts a cycle that does clear them. So there the last chunks are chains of tiny objects.
 */
final class Filler {

    /** Small enough to be no large object for any collector. */
    static final int CHUNK = 64 * 1024;

    /** Four of ZGC's pages. Chains are slower to make and to mark, so they fill no more than this. */
    private static final long LAST = 8 << 20;

    private static final int LINK_BYTES = 24;

    private final boolean failsEarly;

    /** @param collectors the names of the JVM's collectors */
    Filler(String collectors, int jdk) {
        this.failsEarly = jdk < 20 && collectors.contains("ZGC");
    }

    /** @param free the bytes of the heap that are not in use */
    Object chunk(long free) {
        if (!failsEarly || free > LAST) {
            return new byte[CHUNK];
        }
        Link chain = new Link(null);
        for (int bytes = LINK_BYTES; bytes < CHUNK; bytes += LINK_BYTES) {
            chain = new Link(chain);
        }
        return chain;
    }

    record Link(@Nullable Link next) {}
}
