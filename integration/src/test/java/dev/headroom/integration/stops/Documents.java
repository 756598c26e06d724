package dev.headroom.integration.stops;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;

/** Input for parsers. */
final class Documents {

    private Documents() {}

    static InputStream of(String text) {
        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    }

    static InputStream endless(String start, String repeated) {
        byte[] piece = repeated.getBytes(StandardCharsets.UTF_8);
        return new SequenceInputStream(of(start), new InputStream() {
            private long position;

            @Override
            public int read() {
                return piece[(int) (position++ % piece.length)];
            }
        });
    }
}
