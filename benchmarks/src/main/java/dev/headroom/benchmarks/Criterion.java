package dev.headroom.benchmarks;

import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** What a run must show in order to pass, and the aims that are only reported. */
enum Criterion {
    NO_OUT_OF_MEMORY,
    NO_FAILURE,
    NO_REFUSAL,
    RECOVERS,
    BROWSE_SERVED,
    BYSTANDERS_SERVED,
    MODEST_SERVED,
    WORK_DONE,
    FIRST_FINISHES,
    BROWSE_QUICK,
    FEW_COLLECTIONS,
    BROWSE_UNDELAYED,
    HEALTH_UNDELAYED,
    ADDS_A_SECOND,
    ADDS_A_SECOND_AND_A_REQUEST,
    BYSTANDERS_RECOVER;

    private static final double MIN_SHARE_SERVED = 0.99;
    private static final double MIN_SHARE_OF_MODEST = 0.9;
    private static final double MAX_SHARE_COLLECTING = 0.1;
    private static final int MAX_RECOVERY_SECONDS = 5;
    private static final int MAX_P99_MILLIS = 1000;
    private static final int MAX_UNDELAYED_P99_MILLIS = 500;
    private static final int MAX_ADDED_MILLIS = 1000;

    /** Returns whether missing it fails the run. If not, the miss is only reported. */
    boolean decides() {
        return this != BROWSE_QUICK && this != FEW_COLLECTIONS;
    }

    /** Says in words how the run missed it, if it did. */
    Optional<String> missedBy(Result result) {
        return switch (this) {
            case NO_OUT_OF_MEMORY -> unless(!result.outOfMemory(), "ran out of memory");
            case NO_FAILURE ->
                unless(
                        result.failed() == 0,
                        "%d failed, such as %s",
                        result.failed(),
                        Tally.sum(result.tallies()).firstFailure());
            case NO_REFUSAL -> unless(result.refused() == 0, "refused %d of a healthy load", result.refused());
            case RECOVERS ->
                unless(
                        result.recovery() <= MAX_RECOVERY_SECONDS,
                        "did not serve again within %d s",
                        MAX_RECOVERY_SECONDS);
            case BROWSE_SERVED -> served(result, Role.BROWSE, "browse", MIN_SHARE_SERVED);
            case BYSTANDERS_SERVED -> served(result, Role.BYSTANDER, "the bystanders", MIN_SHARE_SERVED);
            case MODEST_SERVED -> served(result, Role.MODEST, "the modest clients", MIN_SHARE_OF_MODEST);
            case WORK_DONE -> unless(result.measured().finished() > 0, "did none of the costly work");
            case FIRST_FINISHES -> unless(result.tallies().get(0).finished() > 0, "the first request did not finish");
            case BROWSE_QUICK -> quick(result.of(Role.BROWSE), "browse", MAX_P99_MILLIS);
            case FEW_COLLECTIONS ->
                unless(
                        result.collecting() < MAX_SHARE_COLLECTING,
                        "its collections took %.0f%% of the run",
                        100 * result.collecting());
            case BROWSE_UNDELAYED -> quick(result.of(Role.BROWSE), "browse", MAX_UNDELAYED_P99_MILLIS);
            case HEALTH_UNDELAYED -> quick(result.of(Role.HEALTH), "health", MAX_UNDELAYED_P99_MILLIS);
            case ADDS_A_SECOND -> adds(result, MAX_ADDED_MILLIS);
            case ADDS_A_SECOND_AND_A_REQUEST ->
                adds(result, MAX_ADDED_MILLIS + result.of(Role.TIMED).serviceP99Millis());
            case BYSTANDERS_RECOVER -> bystandersRecover(result);
        };
    }

    private static Optional<String> quick(Tally tally, String who, int limitMillis) {
        long p99 = tally.p99Millis();
        return unless(p99 < limitMillis, "the p99 of %s was %d ms, not under %d", who, p99, limitMillis);
    }

    private static Optional<String> adds(Result result, long limitMillis) {
        long added = result.of(Role.TIMED).addedP99Millis();
        return unless(added <= limitMillis, "added %d ms at the p99, more than %d", added, limitMillis);
    }

    /** The crowd has left when its last request has ended. */
    private static Optional<String> bystandersRecover(Result result) {
        long left = result.of(Role.COSTLY).lastAnswer();
        long deadline = left + TimeUnit.SECONDS.toNanos(MAX_RECOVERY_SECONDS);
        Tally bystanders = result.of(Role.BYSTANDER);
        if (bystanders.lastAnswer() <= deadline) {
            return unless(false, "ended within %d s of the crowd's last answer", MAX_RECOVERY_SECONDS);
        }
        return unless(
                bystanders.lastRefusal() <= deadline,
                "refused a bystander %.1f s after the crowd had left",
                (bystanders.lastRefusal() - left) / 1e9);
    }

    private static Optional<String> served(Result result, Role role, String who, double least) {
        double share = result.of(role).shareServed();
        return unless(
                !result.load().has(role) || share >= least,
                "served %.2f%% of %s, not %.0f%%",
                100 * share,
                who,
                100 * least);
    }

    private static Optional<String> unless(boolean met, String format, Object... figures) {
        return met ? Optional.empty() : Optional.of(String.format(Locale.ROOT, format, figures));
    }
}
