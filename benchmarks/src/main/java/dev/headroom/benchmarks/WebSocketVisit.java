package dev.headroom.benchmarks;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.Arrays;

/** A client's time on an open WebSocket. Its frames have a mask of zeros, which leaves their payload as it is. */
final class WebSocketVisit {

    private static final byte[] HELLO = {(byte) 0x81, (byte) 0x82, 0, 0, 0, 0, 'h', 'i'};
    private static final byte[] ECHO = {(byte) 0x81, 2, 'h', 'i'};
    private static final byte[] CLOSE = {(byte) 0x88, (byte) 0x80, 0, 0, 0, 0};

    private WebSocketVisit() {}

    /** Has a message echoed, stays, and says goodbye. It throws if the server ends the visit first. */
    static void stay(Socket socket, InputStream in, int seconds) throws IOException {
        socket.getOutputStream().write(HELLO);
        if (!Arrays.equals(in.readNBytes(ECHO.length), ECHO)) {
            throw new IOException("The WebSocket did not echo");
        }
        int timeoutMillis = socket.getSoTimeout();
        socket.setSoTimeout(seconds * 1000);
        try {
            in.read();
            throw new EOFException("The server ended the WebSocket early");
        } catch (SocketTimeoutException stayed) {
            socket.setSoTimeout(timeoutMillis);
            socket.getOutputStream().write(CLOSE);
            in.readAllBytes();
        }
    }
}
