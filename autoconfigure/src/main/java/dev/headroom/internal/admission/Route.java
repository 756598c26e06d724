package dev.headroom.internal.admission;

import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A method and a handler's pattern, and the shapes that its requests come in. */
public final class Route {
    /** The declared cost of a route whose cost is learned. */
    public static final long LEARNED = -1;

    /** Enough for the paths behind one servlet, and few enough that a scanner cannot fill the table by one route. */
    static final int MOST_SHAPES = 128;

    final LongAdder refused = new LongAdder();
    final LongAdder stopped = new LongAdder();

    private final String name;
    private final long declared;
    private final Routes table;
    private final Map<Long, Shape> shapes = new ConcurrentHashMap<>();

    /** That of requests with no query and no body, which are most. */
    private volatile @Nullable Shape plain;

    /** Stands for the shapes that have none of their own. */
    private volatile @Nullable Shape others;

    private @Nullable Shape newest;
    private int evictions;

    Route(String name, long declared, Routes table) {
        this.name = name;
        this.declared = declared;
        this.table = table;
    }

    public String name() {
        return name;
    }

    public boolean learned() {
        return declared == LEARNED;
    }

    public long refused() {
        return refused.sum();
    }

    public long stopped() {
        return stopped.sum();
    }

    public int inFlight() {
        return shapes().mapToInt(shape -> shape.inFlight.get()).sum();
    }

    public Stream<Shape> shapes() {
        return Stream.concat(
                Stream.concat(Stream.ofNullable(plain), Stream.ofNullable(others)), shapes.values().stream());
    }

    /** @param key a hash of what tells shapes apart, or 0 for a plain request */
    Shape shape(long key, Plan plan) {
        Shape shape = key == 0 || !learned() ? plain : shapes.get(key);
        return shape != null ? shape : add(learned() ? key : 0, plan);
    }

    /** New shapes are tried one at a time, or a crowd with distinct paths would get a window each. */
    private synchronized Shape add(long key, Plan plan) {
        if (key == 0) {
            return plain = plain != null ? plain : new Shape(this, 0, table.nextSlot(), prior(plan), suspect(0, plan));
        }
        Shape shape = shapes.get(key);
        if (shape == null && (newest == null || newest.tried)) {
            int path = (int) (key >> Integer.SIZE);
            long prior = prior(plan);
            boolean suspect = suspect(path, plan);
            int slot = shapes.size() >= MOST_SHAPES ? evict() : table.hasSlots() ? table.nextSlot() : -1;
            if (slot >= 0) {
                shape = newest = new Shape(this, path, slot, prior, suspect);
                shapes.put(key, shape);
            }
        }
        return shape != null
                ? shape
                : (others =
                        others != null ? others : new Shape(this, 0, table.nextSlot(), prior(plan), suspect(0, plan)));
    }

    /** Returns the slot of the least used shape that is idle, or -1. Counts halve now and then, so old ones give way. */
    private int evict() {
        if (++evictions % MOST_SHAPES == 0) {
            shapes.values().forEach(shape -> shape.uses /= 2);
        }
        return shapes.entrySet().stream()
                .filter(entry -> entry.getValue().idle())
                .min(Comparator.comparingInt(entry -> entry.getValue().uses))
                .map(entry -> shapes.remove(entry.getKey()))
                .map(Shape::slot)
                .orElse(-1);
    }

    private boolean suspect(int path, Plan plan) {
        return shapes().anyMatch(
                        shape -> shape.path == path && plan.of(shape).heap().culprit());
    }

    private long prior(Plan plan) {
        return !learned()
                ? declared
                : shapes().map(plan::of)
                        .filter(terms -> !terms.cold())
                        .mapToLong(terms -> terms.heap().cost())
                        .max()
                        .orElse(0);
    }
}
