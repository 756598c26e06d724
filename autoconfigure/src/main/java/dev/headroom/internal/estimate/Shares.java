package dev.headroom.internal.estimate;

/**
 * What a route's requests allocate, as told by their parts of what is shared out. These are right only on average. A
 * request that ends before the others have allocated has split its own allocation with them, and seems small. A cost
 * that fell for that would let more in, and so fall further. So the mean is trusted to fall only by whole waves.
 */
final class Shares {

    private static final int FIRST = Sizes.WARM_UP;
    private static final int PAST_BURST = 8;
    private static final int CROWD = 48;
    private static final int FIRST_WAVES = 8;

    /** What the first requests may have allocated to load classes. */
    private static final double LOADING = 8 << 20;

    private final Sizes sizes = new Sizes();

    private double first;
    private double whileAlone;
    private double highest;
    private double withheld;
    private double total;
    private boolean alone;

    private double atLastWave;
    private long waveStart;
    private int waveSize;

    /**
     * @param bytes what was shared out to the route since the previous reading
     * @param toServer what was put down to the server, for each request in flight
     */
    void sharedOut(double bytes, int inFlight, double toServer) {
        total += bytes;
        alone = inFlight <= FIRST;
        whileAlone += sizes.count() < FIRST && alone ? bytes : 0;
        withheld += sizes.count() < FIRST ? toServer : 0;
    }

    /** Notes the share of a request so far. */
    void seen(double share) {
        highest = Math.max(highest, share);
    }

    void ended(double share) {
        first += sizes.count() < FIRST ? share : 0;
        // One that ran alone shared with nobody, so what fell to the first ones beyond that was not the route's.
        highest = alone && sizes.count() >= FIRST ? 0 : highest;
        seen(share);
        sizes.add(share);
    }

    double typical() {
        return sizes.typical();
    }

    /** Takes it that half of what was shared out to the route was another's. */
    void halve() {
        sizes.halve();
        first /= 2;
        whileAlone /= 2;
        highest /= 2;
        total /= 2;
        atLastWave /= 2;
    }

    /** Returns the size to assume for a request. Called once for each reading. */
    double estimate(int inFlight, long room) {
        double now = Math.max(sizes.steady(Cost.SCATTER), hidden(inFlight, room));
        followWave(now, inFlight, room);
        return Math.max(now, floor(inFlight));
    }

    /**
     * The first few to end may be those whose shares were smallest, and a burst of new connections can hide what they
     * allocate. That doubt must not overbook the room by much.
     */
    private double hidden(int inFlight, long room) {
        long ended = sizes.count();
        double feared = Math.max(highest, Math.min(2 * highest, withheld / 4));
        return ended == 0 || ended > PAST_BURST ? 0 : Math.min(feared, 2.0 * room / Math.max(4, inFlight));
    }

    private void followWave(double now, int inFlight, long room) {
        long ended = sizes.count();
        if (ended - waveStart < Math.max(PAST_BURST, waveSize / 2)) {
            waveSize = Math.max(waveSize, inFlight);
        }
        boolean firstOnes = ended <= FIRST || waveStart == 0;
        if (firstOnes || ended - waveStart >= waveSize) {
            // A crowd that got in before the first ones ended has shown that it does not take what they did.
            atLastWave = firstOnes && now * inFlight > room / 2.0 && inFlight > CROWD ? 0 : now;
            waveStart = ended;
            waveSize = inFlight;
        }
    }

    /** Returns what the estimate may not fall below until the wave has ended. */
    private double floor(int inFlight) {
        long ended = sizes.count();
        if (ended <= FIRST) {
            return 0;
        }
        // The first ones ran alone, which makes theirs the best shares until slow requests have had time to end.
        double early = ended > (long) FIRST_WAVES * inFlight ? 0 : first / FIRST - LOADING;
        // What fell to them once they had company may have been the others'.
        double most = (total - Math.min(first, whileAlone)) / (ended - FIRST);
        return Math.min(most, Math.max(atLastWave, early));
    }
}
