package dev.headroom.internal.estimate;

/** What one request has allocated, and whether it is still at it. */
public final class Growth {

    /** It is if it has grown by a tenth within this share of its age. */
    private static final double LATELY = 0.33;

    private double mark;
    private long markAge;
    private double allocated;
    private long age;

    /** An age that is lower than the previous one starts again, for another request. */
    public void update(double bytes, long currentAge) {
        if (bytes > 1.1 * mark || currentAge < markAge) {
            mark = bytes;
            markAge = currentAge;
        }
        allocated = bytes;
        age = currentAge;
    }

    public double allocated() {
        return allocated;
    }

    long age() {
        return age;
    }

    boolean growing() {
        return age - markAge <= LATELY * age;
    }

    /** Returns its age when it last grew by a tenth. */
    long grewAt() {
        return markAge;
    }
}
