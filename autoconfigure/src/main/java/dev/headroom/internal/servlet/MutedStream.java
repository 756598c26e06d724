package dev.headroom.internal.servlet;

import dev.headroom.internal.checkpoint.Run;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The stream of a {@link MutedResponse}. */
final class MutedStream extends ServletOutputStream {

    final ServletOutputStream out;

    private final Run run;

    MutedStream(ServletOutputStream out, Run run) {
        this.out = out;
        this.run = run;
    }

    @Override
    public void write(int oneByte) throws IOException {
        if (!run.stopped()) {
            out.write(oneByte);
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (!run.stopped()) {
            out.write(bytes, offset, length);
        }
    }

    @Override
    public void write(ByteBuffer bytes) throws IOException {
        if (!run.stopped()) {
            out.write(bytes);
        }
    }

    @Override
    public void print(String text) throws IOException {
        if (!run.stopped()) {
            out.print(text);
        }
    }

    @Override
    public void flush() throws IOException {
        if (!run.stopped()) {
            out.flush();
        }
    }

    @Override
    public void close() throws IOException {
        if (!run.stopped()) {
            out.close();
        }
    }

    @Override
    public boolean isReady() {
        return out.isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        out.setWriteListener(listener);
    }
}
