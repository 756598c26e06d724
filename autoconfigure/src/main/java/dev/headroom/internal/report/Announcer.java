package dev.headroom.internal.report;

import dev.headroom.Headroom;
import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.StateChangedEvent;
import dev.headroom.internal.Background;
import dev.headroom.internal.Words;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Tells of each change of state: an event for every one, and a line in the log at a limited rate. */
public final class Announcer implements Observer, AutoCloseable {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private static final int BURST = 10;
    private static final double NANOS_PER_LINE = 10e9;
    private static final double NANOS_PER_CORRECTION = 5e9;

    private final Consumer<StateChangedEvent> publisher;
    private final ExecutorService events = Background.executor("events");

    private State state = State.ADMITTING;
    private Reason reason = Reason.NONE;
    private boolean refuses;
    private List<String> named = List.of();
    private long loggedAt;
    private double lines = BURST;
    private long time;
    private int unlogged;

    public Announcer(Consumer<StateChangedEvent> publisher) {
        this.publisher = publisher;
    }

    @Override
    public void accept(Snapshot snapshot) {
        long now = snapshot.reading().time();
        lines = lines >= BURST ? BURST : lines + (now - time) / NANOS_PER_LINE;
        time = now;
        if (snapshot.state() != state || snapshot.reason() != reason) {
            StateChangedEvent event = new StateChangedEvent(state, snapshot.state(), snapshot.reason());
            state = event.state();
            reason = event.reason();
            unlogged++;
            events.execute(() -> publish(event));
        }
        if (unlogged == 0 && lastLineMisleads(snapshot, now)) {
            unlogged++;
        }
        refuses = snapshot.limiting().refuses();
        if (unlogged > 0 && lines >= 1) {
            lines--;
            log(snapshot);
            unlogged = 0;
        }
    }

    /** The state may stay the same while waiting turns into refusing, or while a crowd overtakes those who came before. */
    private boolean lastLineMisleads(Snapshot snapshot, long now) {
        if (snapshot.limiting().refuses() && !refuses) {
            return true;
        }
        boolean due = state != State.ADMITTING && now - loggedAt >= NANOS_PER_CORRECTION;
        return due && !named.containsAll(snapshot.offenders().dominant());
    }

    private void log(Snapshot snapshot) {
        loggedAt = time;
        named = snapshot.offenders().dominant();
        String line = "Headroom is " + Words.of(state) + (reason == Reason.NONE ? "" : " (" + Words.of(reason) + ")")
                + ". " + Sentences.state(snapshot) + Sentences.offenders(snapshot.offenders())
                + (unlogged > 1 ? " " + (unlogged - 1) + " earlier changes were not logged." : "");
        // A healthy service may wait for a moment too, until a collection has corrected a forecast.
        boolean onlyDelays = state == State.LIMITING && !snapshot.limiting().refuses();
        if (state == State.ADMITTING || onlyDelays) {
            logger.info(line);
        } else {
            logger.warn(line);
        }
    }

    private void publish(StateChangedEvent event) {
        try {
            publisher.accept(event);
        } catch (RuntimeException ex) {
            logger.warn("A listener failed on " + event, ex);
        }
    }

    @Override
    public void close() {
        Background.stop(events);
    }
}
