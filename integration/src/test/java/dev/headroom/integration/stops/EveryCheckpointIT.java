package dev.headroom.integration.stops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.checkpoint.Countdown;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;

/** What earns a library its place: an order to stop at each checkpoint of one call in turn, after each of which it still works. */
class EveryCheckpointIT {

    /** A call with more checkpoints than this is stopped only at the first of those that have the same stack. */
    private static final int MOST_REPEATED = 1000;

    /** Every checkpoint of its small call is under its own frames, which Headroom does not know. */
    private static final Set<Library> WITHOUT_SAFE_POINT = Set.of(Library.GUAVA_CACHE);

    private static final ExecutorService OTHER_THREAD = Executors.newSingleThreadExecutor();

    private static Backends backends;

    @BeforeAll
    static void start() throws IOException {
        // The libraries log each connection that is closed under them.
        LoggingSystem.get(EveryCheckpointIT.class.getClassLoader()).setLogLevel(null, LogLevel.OFF);
        backends = new Backends();
    }

    @AfterAll
    static void stop() throws IOException {
        OTHER_THREAD.shutdownNow();
        backends.close();
    }

    @ParameterizedTest
    @EnumSource
    void afterAStopAtAnyCheckpointTheNextCallWorksAndNothingIsLost(Library library) throws Exception {
        try (Usage usage = library.open(backends.addresses());
                Countdown countdown = new Countdown(getClass().getPackageName())) {
            long began = System.nanoTime();
            Object expected = usage.call();
            usage.forget();
            usage.call();
            usage.forget();
            List<Countdown.Passed> checkpoints = countdown.survey(usage::call);
            Set<Countdown.Passed> tried = new HashSet<>();
            int orders = 0;
            int stops = 0;
            // An order that is given earlier waits through these, so one that is given at any of them ends the same
            // way.
            int waitedThrough = -1;
            for (int index = 0; index < checkpoints.size(); index++) {
                Countdown.Passed checkpoint = checkpoints.get(index);
                boolean covered = index <= waitedThrough && !checkpoint.socket();
                if (covered || !tried.add(checkpoint) && checkpoints.size() > MOST_REPEATED) {
                    continue;
                }
                usage.forget();
                OptionalInt stoppedAt = countdown.order(usage::call, index);
                assertUnharmed(usage, expected, checkpoint.stack());
                waitedThrough = Math.max(waitedThrough, stoppedAt.orElse(checkpoints.size()));
                orders++;
                stops += stoppedAt.isPresent() ? 1 : 0;
            }
            System.out.printf(
                    "%s: %d checkpoints, %d orders, %d stops, %.1f s%n",
                    library, checkpoints.size(), orders, stops, (System.nanoTime() - began) / 1e9);
            assertThat(stops > 0).as("whether any order took effect").isEqualTo(!WITHOUT_SAFE_POINT.contains(library));
        }
    }

    /** The next call is made on another thread, which a lock that was left held would block. */
    private static void assertUnharmed(Usage usage, Object expected, List<StackTraceElement> stack) {
        try {
            usage.assertNothingLost();
            assertThat(OTHER_THREAD.submit(usage::call).get(1, TimeUnit.MINUTES))
                    .isEqualTo(expected);
        } catch (Exception | AssertionError ex) {
            throw new AssertionError(ex + " after an order at " + stack, ex);
        }
    }
}
