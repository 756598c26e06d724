package dev.headroom.internal.report;

import dev.headroom.internal.checkpoint.Sample;
import dev.headroom.internal.cost.TrackedWork;
import dev.headroom.internal.limiter.Permit;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The paths and callers whose requests have lately held most heap, or were refused it. It stays empty while samples are
 * off, since no request has one then. Thread-safe.
 */
public final class Offenders {

    private static final int SHOWN = 10;

    /** Short enough that an incident soon outweighs the hours before it. */
    private static final double HALF_LIFE = Duration.ofSeconds(30).toNanos();

    /** The ranking is renewed this often. */
    private static final long INTERVAL = Duration.ofMillis(100).toNanos();

    /** A request weighs at least this many bytes, so that refusals count before a cost is known. */
    private static final long LEAST_WEIGHT = 1024;

    /** Even a heavy incident has decayed to this weight within a quarter of an hour, and is then forgotten. */
    private static final double FORGOTTEN = 64;

    private final HeavyHitters paths = new HeavyHitters();
    private final HeavyHitters callers = new HeavyHitters();

    /** What each request in flight has been counted with so far. */
    private final Map<Permit, Long> counted = new HashMap<>();

    private Ranking ranking = Ranking.NONE;
    private long sinceRanking;

    /** Both lists have the heaviest first. */
    public record Ranking(List<Offender> paths, List<Offender> callers) {

        public static final Ranking NONE = new Ranking(List.of(), List.of());

        /** Returns the path and the caller that have over half, where there are such. */
        List<String> dominant() {
            return Stream.concat(paths.stream(), callers.stream())
                    .filter(offender -> offender.percent() > 50)
                    .map(Offender::name)
                    .toList();
        }
    }

    public void refused(Permit permit) {
        Sample sample = permit.origin().sample();
        if (sample == null) {
            return;
        }
        long weight = Math.max(LEAST_WEIGHT, permit.shape().price().cost());
        synchronized (this) {
            for (HeavyHitters.Entry entry : add(sample, weight)) {
                entry.requests++;
                entry.refused++;
            }
        }
    }

    /** Counts each request in flight with the most that it has held, and returns the ranking. */
    public synchronized Ranking update(Map<Permit, TrackedWork> inFlight, long elapsed) {
        counted.keySet().retainAll(inFlight.keySet());
        inFlight.forEach((permit, work) -> {
            Sample sample = permit.tookShortPath() ? null : permit.origin().sample();
            if (sample != null) {
                held(permit, sample, Math.max(LEAST_WEIGHT, (long) work.held()));
            }
        });
        sinceRanking += elapsed;
        if (sinceRanking >= INTERVAL) {
            double factor = Math.pow(0.5, sinceRanking / HALF_LIFE);
            sinceRanking = 0;
            paths.decay(factor, FORGOTTEN);
            callers.decay(factor, FORGOTTEN);
            ranking = new Ranking(paths.top(SHOWN), callers.top(SHOWN));
        }
        return ranking;
    }

    private void held(Permit permit, Sample sample, long bytes) {
        long before = counted.getOrDefault(permit, 0L);
        if (bytes <= before) {
            return;
        }
        counted.put(permit, bytes);
        for (HeavyHitters.Entry entry : add(sample, bytes - before)) {
            entry.requests += before == 0 ? 1 : 0;
            entry.cost = Math.max(entry.cost, bytes);
        }
    }

    private List<HeavyHitters.Entry> add(Sample sample, long weight) {
        List<HeavyHitters.Entry> entries =
                List.of(paths.add(sample.path(), weight), callers.add(sample.caller(), weight));
        if (!sample.traceId().isEmpty()) {
            entries.forEach(entry -> entry.traceId = sample.traceId());
        }
        return entries;
    }
}
