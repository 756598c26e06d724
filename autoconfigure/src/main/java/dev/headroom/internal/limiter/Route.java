package dev.headroom.internal.limiter;

import dev.headroom.internal.cost.Price;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A method and a handler's pattern. Its requests come in one or more {@link Shape}s. */
public final class Route {

    /** The declared cost of a route whose cost is learned. */
    public static final long LEARNED = -1;

    final Map<Long, Shape> shapes = new ConcurrentHashMap<>();
    final LongAdder refused = new LongAdder();
    final LongAdder wouldRefuse = new LongAdder();

    /** The shape of requests with no query and no body. They are the most common, and need no lookup. */
    volatile @Nullable Shape plain;

    /** The shape that was added last. It is guarded by the table of routes. */
    @Nullable
    Shape newest;

    private final LongAdder stopped = new LongAdder();
    private final String name;
    private final long declared;

    Route(String name, long declared) {
        this.name = name;
        this.declared = declared;
    }

    public String name() {
        return name;
    }

    public boolean learned() {
        return declared == LEARNED;
    }

    /** Returns a learned price, with the route's declared cost in it if it has one. */
    Price withDeclaredCost(Price price) {
        return learned() ? price : price.declared(declared);
    }

    public long refused() {
        return refused.sum();
    }

    /** Returns the part of {@link #refused()} that was only observed. */
    public long wouldRefuse() {
        return wouldRefuse.sum();
    }

    public void countStop() {
        stopped.increment();
    }

    public long stopped() {
        return stopped.sum();
    }

    public int inFlight() {
        return shapes().mapToInt(Shape::inFlight).sum();
    }

    public Stream<Shape> shapes() {
        return Stream.concat(Stream.ofNullable(plain), shapes.values().stream());
    }
}
