package dev.headroom.benchmarks;

import dev.headroom.benchmarks.app.ServiceTime;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The head of an HTTP/1.1 response, and the reading of its body.
 *
 * @param last whether the server closes the connection after it
 * @param serviceNanos the time that the handler says it took, or -1 if it does not say
 */
record Answer(int status, long length, boolean chunked, boolean last, long serviceNanos) {

    /** Bodies are read into this and never looked at, so all clients share it. */
    private static final byte[] SINK = new byte[64 * 1024];

    private static final String SERVICE_TIME = ServiceTime.HEADER.toLowerCase(Locale.ROOT) + ":";

    static Answer head(InputStream in) throws IOException {
        int status = Integer.parseInt(line(in).substring(9, 12));
        long length = 0;
        boolean chunked = false;
        boolean last = false;
        long serviceNanos = -1;
        for (String line = line(in); !line.isEmpty(); line = line(in)) {
            String header = line.toLowerCase(Locale.ROOT);
            length = header.startsWith("content-length:")
                    ? Long.parseLong(header.substring(15).strip())
                    : length;
            chunked |= header.startsWith("transfer-encoding:");
            last |= header.equals("connection: close");
            if (header.startsWith(SERVICE_TIME)) {
                serviceNanos =
                        Long.parseLong(header.substring(SERVICE_TIME.length()).strip());
            }
        }
        if (status == 304) {
            return new Answer(status, 0, false, last, serviceNanos);
        }
        return new Answer(status, length, chunked, last, serviceNanos);
    }

    /** Reads the body to its end, and throws if it was cut short. */
    void readBody(InputStream in, Request request) throws IOException {
        boolean events = status == 200 && !request.lastEvent().isEmpty();
        StringBuilder stream = new StringBuilder();
        discard(in, length, request.bytesPerSecond());
        for (boolean more = chunked; more; ) {
            int size = Integer.parseInt(line(in), 16);
            if (events) {
                stream.append(new String(in.readNBytes(size), StandardCharsets.UTF_8));
            } else {
                discard(in, size, request.bytesPerSecond());
            }
            line(in);
            more = size > 0;
        }
        if (events && stream.indexOf("event:" + request.lastEvent()) < 0) {
            throw new EOFException("The stream ended without the event " + request.lastEvent());
        }
    }

    private static void discard(InputStream in, long bytes, int bytesPerSecond) throws IOException {
        long began = System.nanoTime();
        for (long done = 0; done < bytes; ) {
            int read = in.read(SINK, 0, (int) Math.min(SINK.length, bytes - done));
            if (read < 0) {
                throw new EOFException("The server closed the connection within a body");
            }
            done += read;
            if (bytesPerSecond > 0) {
                LockSupport.parkNanos(began + TimeUnit.SECONDS.toNanos(done) / bytesPerSecond - System.nanoTime());
            }
        }
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) {
                throw new EOFException("The server closed the connection");
            }
            line.append((char) c);
        }
        return line.toString().stripTrailing();
    }
}
