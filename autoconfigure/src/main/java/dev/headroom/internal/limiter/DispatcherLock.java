package dev.headroom.internal.limiter;

import java.util.concurrent.locks.ReentrantLock;

/** The lock that guards the dispatcher. The callbacks of the waiters that were answered under it run once it is released. */
final class DispatcherLock {

    private final ReentrantLock lock = new ReentrantLock();
    private final Dispatcher dispatcher;

    DispatcherLock(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    void run(Runnable change) {
        lock();
        try {
            change.run();
        } finally {
            unlock();
        }
    }

    /** It never fails. Work may have ended in an OutOfMemoryError and must still be released, and queueing allocates. */
    void lock() {
        try {
            lock.lock();
        } catch (OutOfMemoryError ex) {
            while (!lock.tryLock()) {
                Thread.yield();
            }
        }
    }

    void unlock() {
        Waiter answered = dispatcher.takeAnswered();
        lock.unlock();
        if (answered != null) {
            answered.completeAll();
        }
    }
}
