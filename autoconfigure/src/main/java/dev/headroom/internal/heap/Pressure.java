package dev.headroom.internal.heap;

import dev.headroom.Reason;
import dev.headroom.internal.reading.Reading;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A kind of pressure that has no cost per request: above its limit, all are refused. To add one, list it here. */
public interface Pressure {

    static List<Pressure> all() {
        return List.of(new Container(), new Thrashing());
    }

    /** Returns the level, or {@code null} if it is unavailable or switched off. Called with every reading in turn. */
    @Nullable
    Level level(Reading reading, long resting, Limits limits);

    /**
     * How high a kind of pressure stands, in bytes, or for thrashing in percent of the time.
     *
     * @param limit above which requests are refused, which is {@code max} where the figure is only shown
     * @param max at which the process fails
     */
    record Level(Reason reason, long value, long limit, long max) {}
}
