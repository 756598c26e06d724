package dev.headroom.internal.guard;

import dev.headroom.Headroom;
import dev.headroom.internal.Background;
import dev.headroom.internal.report.Observer;
import dev.headroom.internal.report.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Hands snapshots to the observers on a thread of its own, so that a blocked log appender never delays a reading. */
final class Reporter {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    /** Observers get a snapshot this often, and at each change of state. */
    private static final long INTERVAL = Duration.ofMillis(250).toNanos();

    private final List<Observer> observers;
    private volatile @Nullable ExecutorService executor;
    private @Nullable Snapshot published;

    Reporter(List<Observer> observers) {
        this.observers = observers;
    }

    void start() {
        executor = Background.executor("reports");
    }

    void publish(Snapshot snapshot) {
        if (isNews(snapshot)) {
            published = snapshot;
            execute(() -> observers.forEach(observer -> observer.accept(snapshot)));
        }
    }

    private boolean isNews(Snapshot snapshot) {
        Snapshot last = published;
        if (last == null || last.state() != snapshot.state() || last.reason() != snapshot.reason()) {
            return true;
        }
        return snapshot.reading().time() - last.reading().time() >= INTERVAL;
    }

    void warn(String message, Throwable cause) {
        execute(() -> logger.warn(message, cause));
    }

    private void execute(Runnable task) {
        ExecutorService current = executor;
        if (current != null) {
            current.execute(() -> runQuietly(task));
        }
    }

    private static void runQuietly(Runnable task) {
        try {
            task.run();
        } catch (OutOfMemoryError ex) {
            // There is no memory to report with. The next snapshot tells the same.
        }
    }

    void stop() {
        ExecutorService current = executor;
        executor = null;
        if (current != null) {
            Background.stop(current);
        }
    }
}
