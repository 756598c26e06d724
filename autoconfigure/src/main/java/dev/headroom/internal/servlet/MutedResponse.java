package dev.headroom.internal.servlet;

import dev.headroom.internal.checkpoint.Run;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/**
 * A response that ignores whatever could commit or complete it, once its request is stopped. So neither an exception
 * handler nor code that carries on can answer in place of the guard, and closing a cut file does not make it whole.
 */
final class MutedResponse extends HttpServletResponseWrapper {

    private final Run run;
    private @Nullable MutedStream stream;
    private @Nullable MutedWriter writer;

    MutedResponse(HttpServletResponse response, Run run) {
        super(response);
        this.run = run;
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        ServletOutputStream out = super.getOutputStream();
        return stream = stream != null && stream.out == out ? stream : new MutedStream(out, run);
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        PrintWriter out = super.getWriter();
        return writer = writer != null && writer.target == out ? writer : new MutedWriter(out, run);
    }

    @Override
    public void flushBuffer() throws IOException {
        if (!run.stopped()) {
            super.flushBuffer();
        }
    }

    @Override
    public void sendError(int status) throws IOException {
        if (!run.stopped()) {
            super.sendError(status);
        }
    }

    @Override
    public void sendError(int status, String message) throws IOException {
        if (!run.stopped()) {
            super.sendError(status, message);
        }
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        if (!run.stopped()) {
            super.sendRedirect(location);
        }
    }

    @Override
    public void sendRedirect(String location, int status) throws IOException {
        if (!run.stopped()) {
            super.sendRedirect(location, status);
        }
    }

    @Override
    public void sendRedirect(String location, boolean clearBuffer) throws IOException {
        if (!run.stopped()) {
            super.sendRedirect(location, clearBuffer);
        }
    }

    @Override
    public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
        if (!run.stopped()) {
            super.sendRedirect(location, status, clearBuffer);
        }
    }

    @Override
    public void setContentLength(int length) {
        if (!run.stopped()) {
            super.setContentLength(length);
        }
    }

    @Override
    public void setContentLengthLong(long length) {
        if (!run.stopped()) {
            super.setContentLengthLong(length);
        }
    }

    @Override
    public void setHeader(String name, String value) {
        if (!run.stopped()) {
            super.setHeader(name, value);
        }
    }

    @Override
    public void addHeader(String name, String value) {
        if (!run.stopped()) {
            super.addHeader(name, value);
        }
    }
}
