package dev.headroom.benchmarks;

import java.util.Locale;
import java.util.Optional;

/** What a run must show in order to pass. */
enum Criterion {
    NO_OUT_OF_MEMORY,
    NO_FAILURE,
    NO_REFUSAL,
    RECOVERS,
    BROWSE_SERVED,
    BYSTANDERS_SERVED,
    WORK_DONE,
    FIRST_FINISHES,
    BROWSE_QUICK,
    FEW_COLLECTIONS,
    NO_COLLECTION;

    private static final double MIN_SHARE_SERVED = 0.99;
    private static final double MAX_SHARE_COLLECTING = 0.1;
    private static final int MAX_RECOVERY_SECONDS = 5;
    private static final int MAX_P99_MILLIS = 1000;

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
            case BROWSE_SERVED -> served(result, Role.BROWSE, "browse");
            case BYSTANDERS_SERVED -> served(result, Role.BYSTANDER, "the bystanders");
            case WORK_DONE -> unless(result.measured().finished() > 0, "did none of the costly work");
            case FIRST_FINISHES -> unless(result.tallies().get(0).finished() > 0, "the first request did not finish");
            case BROWSE_QUICK -> {
                long p99 = result.of(Role.BROWSE).p99Millis();
                yield unless(p99 < MAX_P99_MILLIS, "the p99 of browse was %d ms, not under %d", p99, MAX_P99_MILLIS);
            }
            case FEW_COLLECTIONS ->
                unless(
                        result.collecting() < MAX_SHARE_COLLECTING,
                        "its collections took %.0f%% of the run",
                        100 * result.collecting());
            case NO_COLLECTION ->
                result.collections() < 0
                        ? unless(!Server.isHeadroom(result.guard()), "gave no count of its collections")
                        : unless(result.collections() == 0, "asked for collections: %d", result.collections());
        };
    }

    private static Optional<String> served(Result result, Role role, String who) {
        double share = result.of(role).shareServed();
        return unless(
                !result.load().has(role) || share >= MIN_SHARE_SERVED,
                "served %.2f%% of %s, not %.0f%%",
                100 * share,
                who,
                100 * MIN_SHARE_SERVED);
    }

    private static Optional<String> unless(boolean met, String format, Object... figures) {
        return met ? Optional.empty() : Optional.of(String.format(Locale.ROOT, format, figures));
    }
}
