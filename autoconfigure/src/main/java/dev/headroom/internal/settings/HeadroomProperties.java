package dev.headroom.internal.settings;

import dev.headroom.Priority;
import dev.headroom.internal.heap.Mode;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The {@code headroom.*} keys as typed. Shares and sizes are bound as text, so that an error can quote them.
 *
 * @param enabled Whether to guard the application.
 * @param mode What to do with a request that does not fit: enforce refuses it, observe only counts it, and drill
 *     refuses all that is not exempt.
 * @param maxWait Longest that a request waits to be admitted. Unset, a request waits for up to 30s, and for as little
 *     as 2s while a collection shows the heap to be short. A value replaces both.
 * @param excludePaths Path patterns that are never refused, beside actuator endpoints and probes.
 * @param routes Priorities and costs by path pattern. The first entry that matches applies.
 */
@ConfigurationProperties("headroom")
public record HeadroomProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("enforce") Mode mode,
        @Nullable Duration maxWait,
        @DefaultValue List<String> excludePaths,
        @DefaultValue List<Rule> routes,
        @DefaultValue Heap heap,
        @DefaultValue Pool pool,
        @DefaultValue Direct direct,
        @DefaultValue Container container,
        @DefaultValue Thrashing thrashing,
        @DefaultValue Metaspace metaspace,
        @DefaultValue Collections collections,
        @DefaultValue Stop stop,
        @DefaultValue Jobs jobs,
        @DefaultValue Caller caller,
        @DefaultValue Report report,
        @DefaultValue Response response,
        @DefaultValue Health health,
        @DefaultValue HeapDump heapDump) {

    /**
     * One entry of {@code headroom.routes}.
     *
     * @param path Path pattern.
     * @param methods HTTP methods. All, if empty.
     * @param priority Order of refusal: low goes first and critical last.
     * @param cost Heap that one request holds, in place of the learned cost.
     */
    public record Rule(
            @Nullable String path,
            @DefaultValue List<String> methods,
            @DefaultValue("normal") Priority priority,
            @Nullable String cost) {}

    /** @param minFree Share or size of the heap to keep free. */
    public record Heap(@DefaultValue("15%") String minFree) {}

    /**
     * @param threshold Share or size of the long-lived pool at which the JVM notifies, and above which live data
     *     refuses requests. Unset, it is 90% of the whole heap, or the heap's limit if that is higher.
     */
    public record Pool(@Nullable String threshold) {}

    /**
     * @param enabled Whether to guard direct buffers.
     * @param minFree Share or size of direct buffer memory to keep free.
     */
    public record Direct(
            @DefaultValue("true") boolean enabled,
            @DefaultValue("10%") String minFree) {}

    /**
     * @param enabled Whether to watch the memory of the container or host.
     * @param minFree Share or size of the container to keep free, or of the host if there is no container limit. Unset,
     *     it is 5% of a container up to 64MB, and the host refuses nothing.
     */
    public record Container(
            @DefaultValue("true") boolean enabled, @Nullable String minFree) {}

    /** @param enabled Whether to refuse while collections that free little take over half of the time. */
    public record Thrashing(@DefaultValue("true") boolean enabled) {}

    /** @param enabled Whether to show a capped metaspace, and to warn when it is 90% full. */
    public record Metaspace(@DefaultValue("true") boolean enabled) {}

    /** @param enabled Whether Headroom may ask for garbage collections, to confirm pressure and to see relief. */
    public record Collections(@DefaultValue("true") boolean enabled) {}

    /** @param enabled Whether running requests may be paused and stopped when the heap is about to run out. */
    public record Stop(@DefaultValue("true") boolean enabled) {}

    /** @param enabled Whether to guard message listeners, and scheduled and asynchronous methods. */
    public record Jobs(@DefaultValue("true") boolean enabled) {}

    /**
     * @param header Request header that tells callers apart when a costly route is shared out, such as an API key or a
     *     tenant. Unset, or where a request lacks it, the remote address does.
     */
    public record Caller(@Nullable String header) {}

    /** @param samples Whether the endpoint and the log may show the paths, callers and trace ids of requests. */
    public record Report(@DefaultValue("false") boolean samples) {}

    /**
     * @param status HTTP status of a refusal, from 400 to 599.
     * @param message Text of a refusal.
     * @param retryAfter Least value of the Retry-After header. Up to half as much again is added at random.
     * @param page Location of a UTF-8 HTML resource that replaces the built-in page.
     */
    public record Response(
            @DefaultValue("503") int status,

            @DefaultValue(MESSAGE) String message,

            @DefaultValue("5s") @DurationUnit(ChronoUnit.SECONDS)
            Duration retryAfter,

            @Nullable String page) {

        public static final String MESSAGE =
                "Too many people are using this service right now. Please try again later.";
    }

    /**
     * @param outOfService Whether the memory health indicator is OUT_OF_SERVICE while refusing.
     * @param downAfter Time of refusing all requests, or those that fill the heap, without a break after which the indicator is DOWN. Unset, it never is.
     */
    public record Health(
            @DefaultValue("false") boolean outOfService,
            @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration downAfter) {}

    /**
     * @param enabled Whether to dump the heap when refusal lasts.
     * @param after Time of refusing without a break before a dump.
     * @param directory Folder for dumps.
     * @param minInterval Least time between two dumps.
     * @param keep Most dumps to have in the folder.
     */
    public record HeapDump(
            @DefaultValue("false") boolean enabled,

            @DefaultValue("1m") @DurationUnit(ChronoUnit.SECONDS)
            Duration after,

            @DefaultValue("heap-dumps") String directory,

            @DefaultValue("1h") @DurationUnit(ChronoUnit.SECONDS)
            Duration minInterval,

            @DefaultValue("2") int keep) {}
}
