package dev.headroom.internal.sampler;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.admission.Admission;
import dev.headroom.internal.admission.Route;
import dev.headroom.internal.admission.Ticket;
import dev.headroom.internal.limit.Mode;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Usage;
import dev.headroom.testing.FakeReadings;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DirectMemoryTest {
    private long now;
    private final FakeReadings readings = new FakeReadings(() -> now);
    private final Admission admission = new Admission(readings, () -> now, () -> {}, Mode.ENFORCE);
    private final Sampler sampler = new Sampler(admission, readings, 200);
    private Snapshot snapshot;

    DirectMemoryTest() {
        readings.unasked = Depth.NONE;
        run(0.1);
    }

    private void run(double seconds) {
        for (long end = now + (long) (seconds * 1e9); now < end; now += 20_000_000) {
            snapshot = sampler.sample(readings.read(), FakeReadings.defaults());
        }
    }

    private Ticket offer(String route) {
        return admission.offer(admission.routes().named(route, Route.LEARNED), 0, Priority.NORMAL, 0);
    }

    private void take(long megabytes) {
        readings.direct = Usage.of(100 * MB, readings.direct.used() + megabytes * MB);
    }

    /** Returns why it was refused. */
    private Reason request(String route, long megabytes) {
        Ticket ticket = offer(route);
        while (!ticket.decided()) {
            run(0.02);
        }
        take(ticket.granted() ? megabytes : 0);
        ticket.close();
        run(0.02);
        return ticket.reason();
    }

    @Test
    void aPoolThatALibraryKeepsFullRefusesNothingAndGetsNoCollection() {
        take(95);
        run(5);

        assertThat(Stream.generate(() -> request("browse", 0)).limit(20)).containsOnly(Reason.NONE);
        assertThat(snapshot.state()).isEqualTo(State.ADMITTING);
        assertThat(snapshot.asked().count()).isZero();
    }

    @Test
    void aRouteThatLeavesBuffersIsRefusedBeforeTheLimitAndOneThatRanBesideItIsNot() {
        try (Ticket beside = offer("browse")) {
            assertThat(beside.granted()).isTrue();
            request("upload", 12);
        }
        for (int i = 0; i < 20; i++) {
            request("browse", 0);
            request("upload", 12);
        }

        assertThat(readings.direct.used()).isBetween(70 * MB, 90 * MB);
        assertThat(List.of(request("upload", 12), request("browse", 0))).containsExactly(Reason.DIRECT, Reason.NONE);
    }

    @Test
    void deadBuffersThatKeepARequestOutGetACollection() {
        request("render", 35);
        request("render", 35);
        Ticket next = offer("render");
        run(0.1);
        assertThat(next.decided()).isFalse();
        assertThat(snapshot.asked().count()).isPositive();

        take(-70);
        run(0.02);

        assertThat(next.granted()).isTrue();
    }
}
