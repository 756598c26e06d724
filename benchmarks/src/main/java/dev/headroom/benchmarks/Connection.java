package dev.headroom.benchmarks;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A bare HTTP/1.1 client for loopback, so that the driver takes little of the processor from the server. */
final class Connection implements AutoCloseable {

    private static final byte[] ZEROS = new byte[64 * 1024];
    private static final int TIMEOUT_MILLIS = 30_000;

    private final int port;

    private @Nullable Socket socket;
    private InputStream in = InputStream.nullInputStream();

    Connection(int port) {
        this.port = port;
    }

    /** Sends a GET, or a POST if there is a body, and returns the status. The whole body is sent before any reading. */
    int exchange(String path, int bodyBytes) throws IOException {
        send(path, bodyBytes, bodyBytes);
        String status = line();
        long length = 0;
        boolean chunked = false;
        boolean last = false;
        for (String line = line(); !line.isEmpty(); line = line()) {
            String header = line.toLowerCase(Locale.ROOT);
            length = header.startsWith("content-length:")
                    ? Long.parseLong(header.substring(15).strip())
                    : length;
            chunked |= header.startsWith("transfer-encoding:");
            last |= header.equals("connection: close");
        }
        in.skipNBytes(length);
        while (chunked) {
            int size = Integer.parseInt(line(), 16);
            in.skipNBytes(size + 2L);
            chunked = size > 0;
        }
        if (last) {
            close();
        }
        return Integer.parseInt(status.substring(9, 12));
    }

    void send(String path, int claimedBytes, int sentBytes) throws IOException {
        if (socket == null) {
            socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setSoTimeout(TIMEOUT_MILLIS);
            socket.setTcpNoDelay(true);
            in = new BufferedInputStream(socket.getInputStream());
        }
        OutputStream out = socket.getOutputStream();
        String body = "Content-Type: application/octet-stream\r\nContent-Length: " + claimedBytes + "\r\n";
        out.write(((claimedBytes > 0 ? "POST " : "GET ") + path + " HTTP/1.1\r\nHost: localhost\r\n"
                        + (claimedBytes > 0 ? body : "") + "\r\n")
                .getBytes(StandardCharsets.US_ASCII));
        for (int left = sentBytes; left > 0; left -= ZEROS.length) {
            out.write(ZEROS, 0, Math.min(left, ZEROS.length));
        }
    }

    private String line() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) {
                throw new EOFException("The server closed the connection");
            }
            line.append((char) c);
        }
        return line.toString().stripTrailing();
    }

    @Override
    public void close() {
        try {
            if (socket != null) {
                socket.close();
            }
        } catch (IOException ex) {
            // It is of no more use either way.
        }
        socket = null;
    }
}
