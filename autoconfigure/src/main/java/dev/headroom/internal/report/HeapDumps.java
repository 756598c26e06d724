package dev.headroom.internal.report;

import dev.headroom.Headroom;
import dev.headroom.internal.Background;
import dev.headroom.internal.Words;
import dev.headroom.internal.heap.Mode;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Dumps the heap when refusal has lasted, on a thread of its own and no more often than an interval. */
public final class HeapDumps implements Observer, AutoCloseable {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private final History history;
    private final DumpFolder folder;
    private final Duration after;
    private final long interval;
    private final ExecutorService executor = Background.executor("dump");

    private boolean tried;
    private long triedAt;
    private volatile boolean warned;

    public HeapDumps(History history, DumpFolder folder, Duration after, Duration interval) {
        this.history = history;
        this.folder = folder;
        this.after = after;
        this.interval = TimeUnit.NANOSECONDS.convert(interval);
    }

    @Override
    public void accept(Snapshot snapshot) {
        long now = snapshot.reading().time();
        boolean due =
                history.refusingFor().filter(time -> time.compareTo(after) >= 0).isPresent();
        if (due && snapshot.limits().mode() == Mode.ENFORCE && (!tried || now - triedAt >= interval)) {
            tried = true;
            triedAt = now;
            executor.execute(() -> dump(snapshot.heap().usage().used()));
        }
    }

    private void dump(long heapUsed) {
        try {
            logger.warn("Headroom dumped the heap to "
                    + Words.quoted(folder.write(heapUsed).toString()));
            warned = false;
        } catch (IOException | RuntimeException ex) {
            if (!warned) {
                logger.warn("Headroom could not dump the heap: " + Words.quoted(ex.toString()));
            }
            warned = true;
        }
    }

    @Override
    public void close() {
        Background.stop(executor);
    }
}
