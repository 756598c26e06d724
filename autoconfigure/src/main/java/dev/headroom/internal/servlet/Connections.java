package dev.headroom.internal.servlet;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Resets a request's TCP connection. A response with neither a length nor chunks ends where its connection is closed, so
 * only a reset tells that it was cut. The Servlet API has no call for that, so this finds Tomcat's or Jetty's channel.
 */
final class Connections {

    /** The getters, or else fields, that lead from each server's request to its channel. */
    private static final List<List<String>> PATHS = List.of(
            List.of("request", "getCoyoteRequest", "hook", "socketWrapper", "getSocket", "getIOChannel"),
            List.of("getRequest", "getConnectionMetaData", "getConnection", "getEndPoint"));

    private Connections() {}

    /** Does nothing on another server, or over HTTP/2, which resets the one stream and shares its connection. */
    static void reset(HttpServletRequest request) {
        if (!request.getProtocol().startsWith("HTTP/1.")) {
            return;
        }
        ServletRequest own = request;
        while (own instanceof ServletRequestWrapper wrapper) {
            own = wrapper.getRequest();
        }
        try {
            for (List<String> path : PATHS) {
                if (transport(follow(own, path)) instanceof SocketChannel channel) {
                    channel.setOption(StandardSocketOptions.SO_LINGER, 0);
                    channel.close();
                }
            }
        } catch (IOException | RuntimeException ex) {
            // It is closed already, or the server's classes are not open. The server then closes it in its own way.
        }
    }

    /** Jetty puts an end point around another for TLS and for the PROXY protocol. */
    private static @Nullable Object transport(@Nullable Object endPoint) {
        Object inner = member(endPoint, "unwrap");
        if (inner != null) {
            return transport(inner);
        }
        return endPoint instanceof SocketChannel ? endPoint : member(endPoint, "getTransport");
    }

    private static @Nullable Object follow(Object start, List<String> path) {
        Object current = start;
        for (String name : path) {
            current = member(current, name);
        }
        return current;
    }

    private static @Nullable Object member(@Nullable Object owner, String name) {
        if (owner == null) {
            return null;
        }
        Method getter = ReflectionUtils.findMethod(owner.getClass(), name);
        if (getter != null) {
            ReflectionUtils.makeAccessible(getter);
            return ReflectionUtils.invokeMethod(getter, owner);
        }
        Field field = ReflectionUtils.findField(owner.getClass(), name);
        if (field == null) {
            return null;
        }
        ReflectionUtils.makeAccessible(field);
        return ReflectionUtils.getField(field, owner);
    }
}
