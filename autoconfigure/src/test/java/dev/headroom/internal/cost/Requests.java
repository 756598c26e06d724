package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;

import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.testing.FakeReadings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The requests of one shape on a heap of 1,000 MB, which a test starts, grows and ends between readings. */
final class Requests {

    final CostModel model = new CostModel();
    long room = 700 * MB;

    private final List<Request> running = new ArrayList<>();

    Request start(long allocates) {
        Request request = new Request(0);
        request.allocate(allocates);
        return request;
    }

    Request startWithoutCounter() {
        return new Request(-1);
    }

    /** Runs one request from its start to its end, in half a second. */
    void serve(long allocates) {
        Request request = start(allocates);
        read(500);
        request.end();
        read(20);
    }

    /** Takes a reading every 20 ms for so long. */
    void read(long millis) {
        for (long passed = 0; passed < millis; passed += 20) {
            running.forEach(request -> request.work.read(request.ended, false, 0));
            model.update(tick());
            model.forgetEnded();
            running.removeIf(request -> request.ended);
        }
    }

    Tick tick() {
        return new Tick(Duration.ofMillis(20).toNanos(), FakeReadings.MAX, room);
    }

    /** Has a full collection find so much above resting memory. */
    void collect(long found) {
        new WorkInFlight(List.of(model)).measure(new GcEvent(GcKind.FULL, 100 * MB + found, 0), 100 * MB);
    }

    Price price() {
        return model.price(true);
    }

    final class Request {
        final TrackedWork work;
        private final FakeReadings counter = new FakeReadings();
        private boolean ended;

        private Request(long counterAtStart) {
            counter.allocated = counterAtStart;
            work = model.newWork(new AllocationMeter(counter), false);
            model.track(work);
            running.add(this);
        }

        void allocate(long bytes) {
            counter.allocated += bytes;
        }

        void end() {
            ended = true;
        }
    }
}
