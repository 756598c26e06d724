package dev.headroom.internal.reading;

/**
 * The use of one kind of memory, in bytes.
 *
 * @param max the size that the JVM reports
 * @param ceiling what live data can really fill, which is less than {@code max} on some collectors
 * @param used live data and garbage together
 * @param allocatedEver a running total of allocation, or -1 if there is no such counter
 */
public record Usage(long max, long ceiling, long used, long allocatedEver) {

    public static Usage of(long max, long used) {
        return new Usage(max, max, used, -1);
    }
}
