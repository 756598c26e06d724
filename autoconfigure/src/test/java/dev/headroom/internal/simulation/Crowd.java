package dev.headroom.internal.simulation;

import dev.headroom.Priority;
import dev.headroom.internal.limiter.Route;

/**
 * Simulated clients of one route, what each of their requests does, and what they saw. A request waits, allocates what
 * it holds at once, grows on the processors, sleeps, lets go and lingers. Times are in steps of 10 ms.
 */
final class Crowd {
    final Route route;
    Priority priority = Priority.NORMAL;
    int shape;

    /** Whether it leaves its thread at once, and whether it is then detached, as behind an event stream. */
    boolean async;

    boolean detached;
    int waitSteps;
    long holds;

    /** One request in so many is this many times as large. */
    int rarity = 1;

    int rareFactor = 1;

    /** What it adds at one step of its sleep. */
    long holdsLater;

    int laterStep;
    int cpuSteps;
    long heldPerCpuStep;
    long garbagePerCpuStep;
    int steps;
    long garbagePerStep;
    int lingerSteps;
    long leaves;
    long leavesSoftly;

    /** For how long what it leaves stays, or 0 for ever. */
    int staySteps;

    int thinkSteps;
    int requestsEach = Integer.MAX_VALUE;

    int served;
    int refused;
    long longestWait;

    Crowd(Route route, int steps) {
        this.route = route;
        this.steps = steps;
    }

    Crowd holding(long bytes) {
        holds = bytes;
        return this;
    }

    Crowd later(int step, long bytes) {
        laterStep = step;
        holdsLater = bytes;
        return this;
    }

    Crowd rarely(int oneIn, int factor) {
        rarity = oneIn;
        rareFactor = factor;
        return this;
    }

    Crowd offThread() {
        async = true;
        return this;
    }

    Crowd streaming() {
        detached = true;
        return offThread();
    }

    Crowd staying(int stay) {
        staySteps = stay;
        return this;
    }

    Crowd after(int waitFirst) {
        waitSteps = waitFirst;
        return this;
    }

    Crowd churning(long bytesPerStep) {
        garbagePerStep = bytesPerStep;
        return this;
    }

    /** Has it build up so much, beside garbage, in so many steps of a processor's time. */
    Crowd growing(long held, long garbage, int cpu) {
        cpuSteps = cpu;
        heldPerCpuStep = held / cpu;
        garbagePerCpuStep = garbage / cpu;
        return this;
    }

    Crowd leaving(long bytes) {
        leaves = bytes;
        return this;
    }

    Crowd thinking(int between) {
        thinkSteps = between;
        return this;
    }

    Crowd times(int requests) {
        requestsEach = requests;
        return this;
    }

    Crowd shaped(int key) {
        shape = key;
        return this;
    }
}
