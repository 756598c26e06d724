package dev.headroom.internal.report;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.checkpoint.Sample;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.limiter.Origin;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Work;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.Usage;
import dev.headroom.internal.sampler.Sampler;
import dev.headroom.testing.FakeReadings;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** What an operator is told, on a heap of 1000 MB in which 100 MB rests. */
@ExtendWith(OutputCaptureExtension.class)
class StateTest {

    private long now = 1;

    private final FakeReadings readings = new FakeReadings(() -> now);
    private final Limiter limiter = new Limiter(readings, () -> now, () -> {});
    private final Checkpoints checkpoints = new Checkpoints(() -> {});
    private final Sampler sampler = new Sampler(readings, limiter, checkpoints, 200);
    private final History history = new History(Clock.systemUTC());
    private final Warnings warnings = new Warnings();
    private final Announcer announcer = new Announcer(event -> {});
    private final List<Observer> observers = List.of(history, warnings, announcer, new StopLog());

    StateTest() {
        after(0.1);
    }

    @AfterEach
    void close() {
        announcer.close();
    }

    private Snapshot after(double seconds) {
        Snapshot snapshot = null;
        for (int i = 0; i < seconds * 10; i++) {
            now += 100_000_000;
            snapshot = sampler.sample(readings.read(), FakeReadings.defaults());
            for (Observer observer : observers) {
                observer.accept(snapshot);
            }
        }
        return snapshot;
    }

    private CompletableFuture<Permit> offer(Work.Kind kind, String name, long cost, Origin origin) {
        Route route = limiter.routes().named(name, cost);
        return limiter.acquireAsync(new Work(kind, route, 0, Priority.NORMAL, origin, Work.NOT_AWAITED));
    }

    private CompletableFuture<Permit> request(String name, long cost) {
        return offer(Work.Kind.REQUEST, name, cost, Origin.NONE);
    }

    @Test
    void aQueueForMemoryIsLimitingBeforeAnyRefusalAndUntilItHasGone() {
        Permit running = request("GET /export", 600 * MB).join();
        CompletableFuture<Permit> waiting = request("GET /report", 300 * MB);

        Snapshot snapshot = after(0.6);
        assertThat(waiting).isNotDone();
        assertThat(snapshot.state()).isEqualTo(State.LIMITING);
        assertThat(Sentences.state(snapshot)).startsWith("Delaying work until it fits: GET /report needs 300 MB");

        running.close();
        waiting.join().close();
        assertThat(after(3.5).state()).isEqualTo(State.ADMITTING);
    }

    @Test
    void aRefusalNamesTheRefusedRouteItsCostTheRoomAndWhatToDo(CapturedOutput output) {
        request("GET /export", 600 * MB);
        CompletableFuture<Permit> refused = request("GET /report", 300 * MB);
        for (int i = 0; i < 400 && !refused.isDone(); i++) {
            after(0.1);
        }
        after(0.1);

        assertThat(output.getAll())
                .containsOnlyOnce(
                        "Headroom is limiting (reservation). Refusing requests that do not fit: GET /report needs"
                                + " 300 MB, and the heap had room for 150 MB under its limit of 850 MB. GET /export has reserved"
                                + " 600 MB. If one caller or path takes most");
    }

    @Test
    void workThatOnlyWaitsBehindRestingMemoryStartsNoClockForARestartOrADump() {
        readings.live = 845 * MB;
        after(1);
        offer(Work.Kind.MESSAGE, "job Imports.run", 100 * MB, Origin.NONE);

        Snapshot snapshot = after(5);
        assertThat(snapshot.state()).isEqualTo(State.LIMITING);
        assertThat(snapshot.reason()).isEqualTo(Reason.HEAP);
        assertThat(history.refusingFor()).isEmpty();

        request("GET /report", 100 * MB);
        after(1);
        assertThat(history.refusingFor()).isPresent();
    }

    @Test
    void aWaitForSlowStartIsNotLimitingButIsMentioned() {
        for (int i = 0; i < 200; i++) {
            request("GET /new", Route.LEARNED);
        }

        Snapshot snapshot = after(0.1);
        assertThat(snapshot.state()).isEqualTo(State.ADMITTING);
        assertThat(Sentences.state(snapshot)).containsPattern("though \\d+ must wait a moment");
    }

    @Test
    void aReservationThatCodeIsRefusedChangesNoState() {
        assertThat(limiter.reserve(900 * MB, 0).granted()).isFalse();

        assertThat(after(0.5).state()).isEqualTo(State.ADMITTING);
    }

    @Test
    void anUnconfirmedEstimateOverTheLimitIsSaidToBeOne() {
        readings.unasked = GcKind.PARTIAL;
        readings.live = 900 * MB;

        assertThat(Sentences.state(after(0.1)))
                .startsWith("Admitting all requests: up to 900 MB rests in the heap, but that may be garbage");
    }

    @Test
    void refusingJustUnderTheLimitSaysThatItWasOver() {
        readings.live = 900 * MB;
        after(2);
        readings.live = 845 * MB;

        assertThat(Sentences.state(after(0.2)))
                .startsWith("Refusing requests: 845 MB rests in the heap, and the limit is 850 MB, which it was over");
    }

    @Test
    void growthThatNoRouteExplainsIsFollowedByTheBrokersHints() {
        sampler.hints(List.of(new BacklogHint("Lower the prefetch.")));
        readings.live = 900 * MB;

        assertThat(Sentences.state(after(2))).contains("No route explains the growth. Lower the prefetch.");
    }

    @Test
    void theLogLineNamesTheHeaviestPathAndCallerAndTheMessageDoesNot(CapturedOutput output) {
        Origin origin = new Origin.Fixed(1, 1, new Sample("GET /owners/7", "10.0.0.1", "abc123"));
        offer(Work.Kind.REQUEST, "GET /owners/{id}", 600 * MB, origin);
        offer(Work.Kind.REQUEST, "GET /owners/{id}", 600 * MB, origin);

        assertThat(Sentences.state(after(0.6))).doesNotContain("/owners/7", "10.0.0.1");
        assertThat(output.getAll())
                .contains(
                        "The heaviest path of late is 'GET /owners/7' with 100% (trace abc123).",
                        "caller of late is '10.0.0.1'");
    }

    @Test
    void theLineIsWrittenAgainWhenAnotherPathComesToHaveMost(CapturedOutput output) {
        readings.live = 900 * MB;
        after(1);
        for (int i = 0; i < 100; i++) {
            Origin origin = new Origin.Fixed(1, 1, new Sample("GET /owners/7", "10.0.0." + i, ""));
            sampler.offenders()
                    .refused(offer(Work.Kind.REQUEST, "GET /owners/{id}", MB, origin)
                            .join());
        }
        after(30);

        assertThat(output.getAll())
                .containsOnlyOnce("'GET /owners/7' with 100%")
                .doesNotContain("heaviest caller");
    }

    @Test
    void aRequestsStopIsLoggedWithItsSampleAndAJobsIsLeftToTheJob(CapturedOutput output) {
        StopOrder order = new StopOrder(MB, true, false);
        checkpoints.stops().add("job Imports.run", order, "", true, null, true);
        after(0.1);
        checkpoints.stops().add("GET /a/{id}", order, "", true, new Sample("GET /a/7", "10.0.0.1", ""), false);
        checkpoints.stops().add("job Imports.run", order, "", true, null, true);
        after(0.1);

        assertThat(output.getAll())
                .contains("It was 'GET /a/7' from '10.0.0.1'.")
                .doesNotContain("Imports.run", "more were not logged");
    }

    @Test
    void directBuffersThatOutlastACollectionGetOneWarningBeforeAnyRefusal(CapturedOutput output) {
        readings.direct = Usage.of(100 * MB, 75 * MB);

        assertThat(after(5).state()).isEqualTo(State.ADMITTING);
        assertThat(output.getAll()).containsOnlyOnce("Direct buffers have come near their cap of 100 MB");
    }

    @Test
    void deadDirectBuffersGetNoWarning() {
        readings.unasked = GcKind.NONE;
        readings.direct = Usage.of(100 * MB, 75 * MB);
        after(5);
        readings.unasked = GcKind.PARTIAL;
        after(0.2);
        readings.direct = Usage.of(100 * MB, 20 * MB);
        after(5);

        assertThat(warnings.current()).isEmpty();
    }
}
