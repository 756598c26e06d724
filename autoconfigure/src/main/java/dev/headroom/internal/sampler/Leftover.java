package dev.headroom.internal.sampler;

/** What one source of allocation leaves behind: the requests of a handler once they have ended, or the background. */
final class Leftover {
    /** The forecast errs high by this factor, so that collections correct it downwards. */
    private static final double CAUTION = 1.5;

    /** Even a source that has left nothing takes this part in the blame, so that it is found out when it changes. */
    private static final double LEAST_SUSPICION = 0.01;

    /** A culprit clears its name by allocating this multiple of what it retains, since frees can hide what it adds. */
    private static final double PROBATION = 4;

    private double share = 1;
    private double allocated;
    private double retained;
    private double lasting;
    private boolean culprit;
    private long fadedAt;

    Leftover(long now) {
        this.fadedAt = now;
    }

    /** Returns the share of its allocation that it is taken to leave behind. A new source leaves all. */
    double share() {
        return Math.min(1, CAUTION * share);
    }

    /** Returns the part of resting memory that is put down to it. */
    double retained() {
        return retained;
    }

    /** Returns the same with what it is forecast to have left since the latest collection. */
    double retainedByNow() {
        return retained + share * allocated;
    }

    /** Returns the same as an operator needs it. Only frees lower it, since a leak may take days. */
    double lasting() {
        return lasting;
    }

    void freed(double share) {
        lasting *= 1 - share;
    }

    boolean culprit() {
        return culprit;
    }

    void allocated(double bytes) {
        allocated += bytes;
    }

    /** Returns its claim on the growth since the previous collection that was learned from. */
    double suspicion() {
        return Math.max(share, LEAST_SUSPICION) * allocated;
    }

    /**
     * @param grown its part of the growth
     * @param inertia the allocation at which this evidence weighs as much as all before
     */
    void learn(double grown, double inertia) {
        if (allocated > 0) {
            double sample = Math.min(1, grown / allocated);
            double weight = allocated / (allocated + inertia + (culprit && sample < share ? PROBATION * retained : 0));
            share += weight * (sample - share);
            retained += Math.min(grown, allocated);
            lasting += Math.min(grown, allocated);
            allocated = 0;
        }
    }

    void fade(long now) {
        keep(Times.decay(Math.max(0, now - fadedAt), Times.MEMORY));
        fadedAt = now;
    }

    void keep(double factor) {
        retained *= factor;
    }

    void convict(boolean isCulprit) {
        culprit = isCulprit;
    }
}
