package dev.headroom.internal.servlet;

import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.checkpoint.Run;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A request with a checkpoint before each read of its body. A pause there is back pressure on the client. */
final class CheckedRequest extends HttpServletRequestWrapper {

    /** Parsing a body seldom makes it more than this many times as large. */
    private static final int EXPANSION = 32;

    /** What a parser may leave unread after the end of a document. */
    private static final int TRAILING = 8192;

    private final Run run;
    private @Nullable Stream stream;
    private @Nullable BufferedReader reader;
    private long bytesRead;
    private boolean stoppedInRead;

    CheckedRequest(HttpServletRequest request, Run run) {
        super(request);
        this.run = run;
    }

    /** Whether the application was surely in the middle of the body. A parser need not read on until the end is told. */
    boolean reading() {
        return stoppedInRead || stream != null && bytesRead > 0 && bytesRead + TRAILING < getContentLengthLong();
    }

    /** Whether the body can account for so much memory. */
    boolean explains(long size) {
        return reading() || Math.max(bytesRead, getContentLengthLong()) >= size / EXPANSION;
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        ServletInputStream body = super.getInputStream();
        return stream = stream != null && stream.body == body ? stream : new Stream(body);
    }

    @Override
    public BufferedReader getReader() throws IOException {
        Reader body = super.getReader();
        return reader = reader != null ? reader : new BufferedReader(new Text(body));
    }

    private int counted(int count) {
        bytesRead += Math.max(0, count);
        return count;
    }

    private void check(long bytes) throws IOException {
        boolean running = !run.stopped();
        try {
            if (Checkpoint.beforeRead(bytes)) {
                throw new IOException("Headroom has stopped this request, so no more of its body is read");
            }
        } finally {
            stoppedInRead |= running && run.stopped();
        }
    }

    private final class Stream extends ServletInputStream {
        private final ServletInputStream body;
        private long gatheredFrom = -1;
        private long copyAt;

        Stream(ServletInputStream body) {
            this.body = body;
        }

        @Override
        public int read() throws IOException {
            check(0);
            int next = body.read();
            counted(next < 0 ? -1 : 1);
            return next;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            check(0);
            int count = counted(body.read(into, offset, length));
            if (gatheredFrom >= 0 && (count < 0 || bytesRead == copyAt)) {
                long gathered = bytesRead - gatheredFrom;
                gatheredFrom = -1;
                check(gathered);
            }
            return count;
        }

        @Override
        public int read(ByteBuffer into) throws IOException {
            check(0);
            return counted(body.read(into));
        }

        /** The JDK gathers the bytes in pieces and then copies them, so there is a checkpoint before that copy. */
        @Override
        public byte[] readNBytes(int length) throws IOException {
            copyAt = bytesRead + length;
            gatheredFrom = bytesRead;
            try {
                return super.readNBytes(length);
            } finally {
                gatheredFrom = -1;
            }
        }

        @Override
        public int available() throws IOException {
            return body.available();
        }

        @Override
        public boolean isFinished() {
            return body.isFinished();
        }

        @Override
        public boolean isReady() {
            return body.isReady();
        }

        @Override
        public void setReadListener(ReadListener listener) {
            body.setReadListener(listener);
        }

        /** The rest of a stopped request's body must still be discarded, for its client to get the answer. */
        @Override
        public void close() throws IOException {
            if (!run.stopped()) {
                body.close();
            }
        }
    }

    private final class Text extends FilterReader {
        Text(Reader body) {
            super(body);
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            check(0);
            return counted(in.read(into, offset, length));
        }

        @Override
        public void close() throws IOException {
            if (!run.stopped()) {
                in.close();
            }
        }
    }
}
