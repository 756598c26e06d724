package dev.headroom.integration.jobs;

import dev.headroom.Headroom;
import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.checkpoint.StopOrder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * What the listeners and steps do: store an order in the caller's transaction. The start of an order's text says whether
 * it is then stopped, with the order that the sampler would give.
 */
final class Orders {

    /** Two at this cost do not fit in the heap. */
    static final String COST = "55%";

    static final String ALWAYS_STOPPED = "always-stopped-";
    static final String STOPPED_ONCE = "stopped-once-";
    static final String SWALLOWS_ONE_STOP = "swallows-one-stop-";
    static final String NEVER_FITS = "never-fits-";

    private final JdbcTemplate jdbc;
    private final Headroom headroom;
    private final Map<String, List<Long>> attempts = new ConcurrentHashMap<>();
    private final List<String> deadLetters = new CopyOnWriteArrayList<>();
    private final AtomicInteger running = new AtomicInteger();
    private final AtomicInteger mostAtOnce = new AtomicInteger();

    Orders(JdbcTemplate jdbc, Headroom headroom) {
        this.jdbc = jdbc;
        this.headroom = headroom;
        jdbc.execute("create table orders (text varchar(100))");
    }

    void store(String order) {
        List<Long> times = attempts.computeIfAbsent(order, key -> new CopyOnWriteArrayList<>());
        times.add(System.nanoTime());
        boolean first = times.size() == 1;
        mostAtOnce.accumulateAndGet(running.incrementAndGet(), Math::max);
        try {
            jdbc.update("insert into orders values (?)", order);
            if (order.startsWith(ALWAYS_STOPPED) || first && order.startsWith(STOPPED_ONCE)) {
                stop(false);
            } else if (order.startsWith(NEVER_FITS)) {
                stop(true);
            } else if (first && order.startsWith(SWALLOWS_ONE_STOP)) {
                swallowStop();
            }
        } finally {
            running.decrementAndGet();
        }
    }

    private void stop(boolean tooLargeAlone) {
        Objects.requireNonNull(Checkpoint.current(), "The work is not guarded")
                .stop(new StopOrder(1 << 20, tooLargeAlone, true));
        headroom.checkpoint();
    }

    private void swallowStop() {
        try {
            stop(false);
        } catch (RuntimeException | Error swallowed) {
            // As careless code does. The order must still not be committed.
        }
    }

    void deadLetter(String order) {
        deadLetters.add(order);
    }

    List<String> committed() {
        return jdbc.queryForList("select text from orders", String.class);
    }

    List<String> deadLetters() {
        return deadLetters;
    }

    /** Returns the values of {@link System#nanoTime()} at which this order was tried. */
    List<Long> attempts(String order) {
        return attempts.getOrDefault(order, List.of());
    }

    int mostAtOnce() {
        return mostAtOnce.get();
    }
}
