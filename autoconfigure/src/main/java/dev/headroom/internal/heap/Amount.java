package dev.headroom.internal.heap;

/** A share of some total, or a size in bytes. The other of the two is 0. */
public record Amount(double share, long bytes) {

    public static Amount ofShare(double share) {
        return new Amount(share, 0);
    }

    public static Amount ofBytes(long bytes) {
        return new Amount(0, bytes);
    }

    public long of(long total) {
        return bytes + (long) (share * total);
    }
}
