package dev.headroom.internal.reading;

/**
 * The use of one kind of memory, in bytes.
 *
 * @param max the size that the JVM reports
 * @param ceiling what live data can really fill, which is less than {@code max} on some collectors
 * @param drift by how much what collections leave may creep up though nothing more is live
 * @param used live data and garbage together
 * @param allocatedEver a running total of allocation, or -1 if there is no such counter
 */
public record Usage(long max, long ceiling, long drift, long used, long allocatedEver) {

    public static Usage of(long max, long used) {
        return new Usage(max, max, 0, used, -1);
    }

    public boolean totalled() {
        return allocatedEver >= 0;
    }

    /** Returns the bytes allocated since an earlier reading, or without a running total, the net growth. */
    public long allocatedSince(Usage before) {
        return Math.max(0, totalled() && before.totalled() ? allocatedEver - before.allocatedEver : used - before.used);
    }
}
