package dev.headroom.autoconfigure;

import static dev.headroom.internal.Words.megabytes;

import dev.headroom.internal.settings.UnknownKeys;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.unit.DataSize;

/** The warnings at start-up, about settings that are valid and probably not meant. */
record Advice(Environment environment, long heapMax) {

    private static final String REQUEST_HEADER = "server.max-http-request-header-size";
    private static final String RESPONSE_HEADER = "server.tomcat.max-http-response-header-size";
    private static final DataSize DEFAULT_HEADER = DataSize.ofKilobytes(8);
    private static final int DEFAULT_CONNECTIONS = 8192;

    /** Slow start needs about this long to learn what a crowd's requests cost. */
    private static final Duration SAFE_WAIT = Duration.ofSeconds(1);

    /** The share of the heap that buffers may take unguarded: most of the default margin. */
    private static final double UNGUARDED = 0.1;

    /** @param servlet whether this is a servlet application */
    List<String> all(boolean servlet) {
        List<String> warnings = new ArrayList<>(UnknownKeys.in(environment));
        bareWait().or(this::shortWait).ifPresent(warnings::add);
        if (servlet && Servers.isTomcat()) {
            // A request's header is kept as bytes and as characters.
            buffers(REQUEST_HEADER, 2).ifPresent(warnings::add);
            buffers(RESPONSE_HEADER, 1).ifPresent(warnings::add);
        }
        return warnings;
    }

    private Optional<String> bareWait() {
        String wait = value("headroom.max-wait", String.class, "").strip();
        return wait.matches("\\+?0*[1-9]\\d*")
                ? Optional.of("headroom.max-wait is '" + wait + "', which has no unit and so means milliseconds. Write "
                        + wait + "ms or " + wait + "s.")
                : Optional.empty();
    }

    private Optional<String> shortWait() {
        Duration wait = value("headroom.max-wait", Duration.class, SAFE_WAIT);
        if (wait.compareTo(SAFE_WAIT) >= 0) {
            return Optional.empty();
        }
        return Optional.of("headroom.max-wait is " + wait.toMillis()
                + "ms. Headroom lets a sudden crowd in a few at a time while it learns"
                + " their cost, and does so for no longer than that. A crowd on a route whose cost is not known yet can"
                + " therefore fill the heap. Set it to 1s or more, or declare the cost of the heavy routes.");
    }

    private Optional<String> buffers(String key, int copies) {
        long size = value(key, DataSize.class, DEFAULT_HEADER).toBytes();
        int threads = Servers.threads(environment);
        int atOnce = threads < Integer.MAX_VALUE
                ? threads
                : value("server.tomcat.max-connections", Integer.class, DEFAULT_CONNECTIONS);
        long total = copies * size * atOnce;
        return size > DEFAULT_HEADER.toBytes() && total > UNGUARDED * heapMax
                ? Optional.of(key + " makes Tomcat take " + (copies * size >> 10)
                        + " KB for each request before Headroom can"
                        + " refuse it. For " + atOnce + " at once that is " + megabytes(total) + ", and the heap has "
                        + megabytes(heapMax) + ". Lower it, or the number of requests that the server takes at once.")
                : Optional.empty();
    }

    private <T> T value(String key, Class<T> type, T otherwise) {
        return Binder.get(environment).bind(key, type).orElseGet(() -> otherwise);
    }
}
