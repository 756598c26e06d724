package dev.headroom.integration.stops;

import java.util.concurrent.Callable;

/** A {@link Usage} that is put together from lambdas. */
record SimpleUsage(Callable<?> small, Action large, Runnable check, Runnable reset, AutoCloseable resource)
        implements Usage {

    static SimpleUsage of(Callable<?> small, Action large) {
        return new SimpleUsage(small, large, () -> {}, () -> {}, () -> {});
    }

    SimpleUsage checking(Runnable nothingLost) {
        return new SimpleUsage(small, large, nothingLost, reset, resource);
    }

    SimpleUsage forgetting(Runnable caches) {
        return new SimpleUsage(small, large, check, caches, resource);
    }

    SimpleUsage closing(AutoCloseable opened) {
        return new SimpleUsage(small, large, check, reset, opened);
    }

    @Override
    public Object call() throws Exception {
        return small.call();
    }

    @Override
    public void runAway() throws Exception {
        large.run();
    }

    @Override
    public void assertNothingLost() {
        check.run();
    }

    @Override
    public void forget() {
        reset.run();
    }

    @Override
    public void close() throws Exception {
        resource.close();
    }

    interface Action {
        void run() throws Exception;
    }
}
