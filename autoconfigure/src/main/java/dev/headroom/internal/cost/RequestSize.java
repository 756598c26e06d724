package dev.headroom.internal.cost;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * What the requests of one shape allocate, and how long they take, as the last two rounds showed. A round lasts until a
 * request has ended in it, so a shape without traffic keeps its size, and a wrong size lasts for about a second of traffic.
 */
final class RequestSize {

    /** A round lasts at least this long, so that a busy shape has many requests in each. */
    private static final long SHORTEST_ROUND = Duration.ofMillis(400).toNanos();

    /** Requests can reach their largest at the same moment, so each is allowed this multiple of their mean. */
    private static final double BUNCHING = 3;

    /** Requests with no counter share all allocation, which hides the large ones. Their size counts this many times. */
    private static final double GUESS_FACTOR = 1.5;

    /** The weight of each request that ends in the moving average of the duration. */
    private static final double SMOOTHING = 1 / 8.0;

    /** The most that a request had allocated when it ended. */
    private final RecentPeak largest = new RecentPeak();

    /** The mean allocation of the requests that were in flight together. */
    private final RecentPeak mean = new RecentPeak();

    /** What the requests that ended have surely allocated. */
    private final LastTwo surelyAllocated = new LastTwo();

    /** What they have allocated with all of their guessed shares. */
    private final LastTwo allocated = new LastTwo();

    private double uncertainty = 1;
    private double duration;
    private double largestInFlight;
    private long round;
    private long roundAge;
    private boolean endedInRound;

    /** @param seenHeld whether a collection has seen the requests hold their memory */
    void update(List<TrackedWork> works, Tick tick, boolean seenHeld) {
        double total = 0;
        boolean anyEnded = false;
        largestInFlight = 0;
        for (TrackedWork work : works) {
            if (work.ended()) {
                addEnded(work);
                anyEnded = true;
            } else if (known() && !seenHeld && work.idle() && isOverdue(work)) {
                // A size that may have been garbage is not kept for as long as slow requests take to end.
                anyEnded = true;
            }
            if (work.ended() || !isStraggler(work)) {
                total += work.size();
                largestInFlight = Math.max(largestInFlight, work.size());
            }
        }
        if (!works.isEmpty()) {
            mean.add(total / works.size());
        }
        meanOfEnded(works, TrackedWork::surelyAllocated).ifPresent(surelyAllocated::add);
        meanOfEnded(works, TrackedWork::size).ifPresent(allocated::add);
        if (!known() && !anyEnded) {
            // Until one has ended, they take at least as long as the oldest has run.
            duration = works.stream().mapToLong(TrackedWork::age).max().orElse(0);
            discountTheFirst(works);
        }
        roundAge += tick.elapsed();
        endedInRound |= anyEnded;
        if (endedInRound && (round == 0 || roundAge >= SHORTEST_ROUND)) {
            largest.endRound();
            mean.endRound();
            round++;
            roundAge = 0;
            endedInRound = false;
        }
    }

    private static OptionalDouble meanOfEnded(List<TrackedWork> works, ToDoubleFunction<TrackedWork> figure) {
        return works.stream().filter(TrackedWork::ended).mapToDouble(figure).average();
    }

    /**
     * A first request runs alone and loads classes, so its size is the mean for a while. That mean is dropped once others have
     * had as long to grow as the largest took, and have come to rest. Otherwise it would stand until slow requests end.
     */
    private void discountTheFirst(List<TrackedWork> works) {
        long timeToGrow = works.stream()
                .max(Comparator.comparingDouble(TrackedWork::size))
                .map(work -> work.age() - work.idleFor())
                .orElse(0L);
        works.stream()
                .filter(work -> work.idle() && work.age() >= timeToGrow)
                .mapToDouble(TrackedWork::size)
                .average()
                .ifPresent(mean::lowerTo);
    }

    private void addEnded(TrackedWork work) {
        largest.add(work.size());
        uncertainty = work.sizeGuessed() ? GUESS_FACTOR : 1;

        if (round == 0) {
            duration = work.age();
        } else {
            duration += SMOOTHING * (work.age() - duration);
        }
    }

    /** Whether rounds of quicker requests have come and gone beside it, so that it says nothing about the next one. */
    boolean isStraggler(TrackedWork work) {
        return isOverdue(work) && round > work.firstRound() + 1;
    }

    /** Whether it has run for twice as long as the shape's requests usually do. */
    boolean isOverdue(TrackedWork work) {
        return work.age() > 2 * duration;
    }

    /** Returns the allocation to expect of each request in a crowd. */
    double expected() {
        return uncertainty * Math.max(mean.peak(), Math.min(BUNCHING * mean.peak(), largest()));
    }

    double largest() {
        return Math.max(largest.peak(), largestInFlight);
    }

    double largestEnded() {
        return largest.peak();
    }

    /** Returns a size that was surely reached twice in a row, or 0 until two requests have ended. */
    double repeated() {
        return uncertainty * surelyAllocated.lesser().orElse(0);
    }

    /** Returns the most that the smaller of the last two requests came to, or what is expected until two have ended. */
    double withoutOutlier() {
        return allocated.lesser().orElse(expected());
    }

    double mean() {
        return mean.peak();
    }

    long duration() {
        return (long) duration;
    }

    long round() {
        return round;
    }

    boolean known() {
        return round > 0;
    }
}
