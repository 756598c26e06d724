package dev.headroom.internal.sampler;

import dev.headroom.Reason;
import dev.headroom.internal.admission.Counts;

/** Tells whether, and why, requests have lately been refused while others were admitted. */
final class Limiting {
    /** The state stays limiting for this long after a refusal, so that it does not flap. */
    private static final long LINGER = 3 * Times.SECOND;

    private static final Reason[] REASONS = Reason.values();

    private final long[] seen = new long[REASONS.length];
    private Reason reason = Reason.NONE;
    private long refusedAt;
    private boolean wasShut;

    Reason update(Counts counts, boolean shut, long now) {
        Reason latest = Reason.NONE;
        for (Reason each : REASONS) {
            long count = counts.refused(each) + counts.wouldRefuse(each);
            latest = count != seen[each.ordinal()] && (latest == Reason.NONE || each == reason) ? each : latest;
            seen[each.ordinal()] = count;
        }
        if (shut || wasShut || latest == Reason.NONE && now - refusedAt >= LINGER) {
            reason = Reason.NONE;
        } else if (latest != Reason.NONE) {
            reason = latest;
            refusedAt = now;
        }
        wasShut = shut;
        return reason;
    }
}
