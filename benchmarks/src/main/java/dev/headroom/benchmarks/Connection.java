package dev.headroom.benchmarks;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import org.jspecify.annotations.Nullable;

/** A bare HTTP/1.1 client for loopback, so that the driver takes little of the processor from the server. */
final class Connection implements AutoCloseable {

    /** Keeps the kernel from taking a whole answer on behalf of a slow reader. */
    private static final int SLOW_WINDOW_BYTES = 64 * 1024;

    private final int port;
    private final int timeoutMillis;

    private @Nullable Socket socket;
    private InputStream in = InputStream.nullInputStream();

    Connection(int port, int timeoutMillis) {
        this.port = port;
        this.timeoutMillis = timeoutMillis;
    }

    /** Sends a GET, or a POST if there is a body, and returns the answer. The whole body is sent before any reading. */
    Answer exchange(Request request, String path, Body body) throws IOException {
        send(request, path, body, body.length());
        return receive(request);
    }

    /** Like {@link #exchange}, but it takes an answer from a server that stopped reading the body and hung up. */
    Answer exchangeUntilStopped(Request request, String path, Body body) throws IOException {
        try {
            send(request, path, body, body.length());
        } catch (SocketException stopped) {
            if (socket == null) {
                throw stopped;
            }
            Answer answer = Answer.head(in);
            close();
            return answer;
        }
        return receive(request);
    }

    void send(Request request, String path, Body body, int sentBytes) throws IOException {
        OutputStream out = open(request).getOutputStream();
        out.write(Body.ascii((body.length() > 0 ? "POST " : "GET ") + path + " HTTP/1.1\r\nHost: localhost\r\n"
                + request.headers() + body.headers() + "\r\n"));
        body.write(out, sentBytes);
    }

    private Answer receive(Request request) throws IOException {
        Answer answer = Answer.head(in);
        if (answer.status() == 101) {
            WebSocketVisit.stay(open(request), in, request.staySeconds());
            close();
        } else {
            answer.readBody(in, request);
        }
        if (answer.last()) {
            close();
        }
        return answer;
    }

    private Socket open(Request request) throws IOException {
        if (socket != null) {
            return socket;
        }
        Socket fresh = new Socket();
        if (request.bytesPerSecond() > 0) {
            fresh.setReceiveBufferSize(SLOW_WINDOW_BYTES);
        }
        fresh.setSoTimeout(timeoutMillis);
        fresh.setTcpNoDelay(true);
        fresh.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), timeoutMillis);
        in = new BufferedInputStream(fresh.getInputStream());
        socket = fresh;
        return fresh;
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
