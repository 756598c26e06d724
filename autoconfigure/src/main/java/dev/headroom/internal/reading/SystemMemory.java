package dev.headroom.internal.reading;

/**
 * The memory of the container, or of the host if no container limits this process.
 *
 * @param used the bytes that the kernel cannot reclaim
 */
public record SystemMemory(boolean container, long max, long used) {

    public long free() {
        return Math.max(0, max - used);
    }
}
