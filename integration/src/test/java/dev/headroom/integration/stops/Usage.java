package dev.headroom.integration.stops;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** One library, used as an application would use it. */
interface Usage extends AutoCloseable {

    /** Makes one small call, and returns a result that is equal each time. */
    Object call() throws Exception;

    /** Makes a call that would fill any heap. */
    void runAway() throws Exception;

    /** Fails if a connection, a permit or some state of the thread has been left behind. */
    default void assertNothingLost() {}

    /** Drops the library's caches where that is cheap, so that the next call fills them again. */
    default void forget() {}

    @Override
    default void close() throws Exception {}

    /** Keeps what a source gives, for ever. */
    static void hoard(Callable<?> source) throws Exception {
        List<Object> kept = new ArrayList<>();
        while (kept.size() < Integer.MAX_VALUE) {
            kept.add(source.call());
        }
    }
}
