package dev.headroom.benchmarks.app;

import org.springframework.http.ResponseEntity;

/** Tells the driver how long a handler took, so that the rest of the latency is known to have been spent outside it. */
public final class ServiceTime {

    /** The response header that carries the time. */
    public static final String HEADER = "Service-Nanos";

    private ServiceTime() {}

    /** Returns an answer for a handler that began at that {@link System#nanoTime}. */
    public static <T> ResponseEntity<T> since(long began, T body) {
        return ResponseEntity.ok()
                .header(HEADER, "" + (System.nanoTime() - began))
                .body(body);
    }
}
