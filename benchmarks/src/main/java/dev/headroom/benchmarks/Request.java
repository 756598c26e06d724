package dev.headroom.benchmarks;

import java.util.function.DoubleFunction;
import java.util.function.Supplier;

/**
 * What a client sends, and how it takes the answer.
 *
 * @param path gives the path from the seconds since the start; {@code {id}} stands for a random number
 * @param body is called once for a group, before the run
 * @param headers further lines, each with its line end
 * @param bytesPerSecond at which the answer is read, or 0 for as fast as it comes
 * @param lastEvent the event without which an event stream has failed, or empty
 * @param staySeconds for which a WebSocket is kept open
 * @param patienceMillis after which the client hangs up and asks again, or 0 if it waits
 */
record Request(
        DoubleFunction<String> path,
        Supplier<Body> body,
        String headers,
        int bytesPerSecond,
        String lastEvent,
        int staySeconds,
        int patienceMillis) {

    static Request get(DoubleFunction<String> path) {
        return new Request(path, () -> Body.NONE, "", 0, "", 0, 0);
    }

    static Request get(String path) {
        return get(seconds -> path);
    }

    Request posting(Supplier<Body> content) {
        return new Request(path, content, headers, bytesPerSecond, lastEvent, staySeconds, patienceMillis);
    }

    Request header(String line) {
        return new Request(path, body, headers + line + "\r\n", bytesPerSecond, lastEvent, staySeconds, patienceMillis);
    }

    Request givingUpAfter(int millis) {
        return new Request(path, body, headers, bytesPerSecond, lastEvent, staySeconds, millis);
    }

    Request readAt(int rate) {
        return new Request(path, body, headers, rate, lastEvent, staySeconds, patienceMillis);
    }

    Request eventsUntil(String event) {
        return new Request(path, body, headers, bytesPerSecond, event, staySeconds, patienceMillis)
                .header("Accept: text/event-stream");
    }

    Request webSocket(int seconds) {
        return new Request(path, body, headers, bytesPerSecond, lastEvent, seconds, patienceMillis)
                .header("Connection: Upgrade")
                .header("Upgrade: websocket")
                .header("Sec-WebSocket-Version: 13")
                .header("Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==");
    }
}
