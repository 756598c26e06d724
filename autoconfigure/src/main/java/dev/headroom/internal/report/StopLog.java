package dev.headroom.internal.report;

import static dev.headroom.internal.Words.megabytes;

import dev.headroom.Headroom;
import dev.headroom.internal.checkpoint.Stops;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Tells the developer of a stopped request, at a limited rate. A job logs its own stop. */
public final class StopLog implements Observer {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private static final long GAP = TimeUnit.SECONDS.toNanos(10);

    private long logged;
    private long loggedAt;

    @Override
    public void accept(Snapshot snapshot) {
        Stops.Totals stops = snapshot.stops();
        long count = stops.ofRequests();
        long now = snapshot.reading().time();
        if (count > logged && (logged == 0 || now - loggedAt >= GAP)) {
            long skipped = count - logged - 1;
            logged = count;
            loggedAt = now;
            String more = skipped > 0 ? " " + skipped + " more were not logged." : "";
            stops.latest().stream()
                    .filter(stop -> !stop.job())
                    .findFirst()
                    .ifPresent(stop -> logger.warn(line(stop) + more));
        }
    }

    private static String line(Stops.Stop stop) {
        return "Headroom " + (stop.really() ? "stopped" : "would have stopped") + " a request of " + stop.route()
                + " that needed at least " + megabytes(stop.size()) + ", which "
                + (stop.alone() ? "does not fit in the heap even alone." : "did not fit beside the others.")
                + (stop.frame().isEmpty() ? "" : " It grew at " + stop.frame() + ".")
                + Sentences.request(stop.sample());
    }
}
