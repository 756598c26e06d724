package dev.headroom.benchmarks;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/**
 * The body of a request, built before the run.
 *
 * @param block is repeated up to the length
 * @param chunked whether the length is kept from the server
 */
record Body(String type, byte[] block, int length, boolean chunked) {

    static final Body NONE = new Body("", new byte[0], 0, false);

    private static final int WRITE_BYTES = 64 * 1024;
    private static final String BOUNDARY = "boundary-of-the-photo";

    /** Rows of noise, which give a PNG that is 7000 pixels wide about 190 KB. */
    private static final int NOISY_ROWS = 4;

    static Body zeros(int length) {
        return new Body("application/octet-stream", new byte[WRITE_BYTES], length, false);
    }

    /** Returns a JSON array of orders, each of five fields and 96 bytes. */
    static Body orders(int count) {
        String json = IntStream.range(1_000_000, 1_000_000 + count)
                .mapToObj(id -> "{\"id\":" + id + ",\"sku\":\"SKU-" + id + "\",\"customer\":\"customer-no-" + id
                        + "\",\"quantity\":3,\"price\":119.95}")
                .collect(Collectors.joining(",", "[", "]"));
        return of("application/json", ascii(json));
    }

    /** Returns a form with a PNG that is nearly all of one colour, and so far smaller than its pixels. */
    static Body photo(int width, int height) {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
        image.setRGB(
                0, 0, width, NOISY_ROWS, new Random(1).ints(width * NOISY_ROWS).toArray(), 0, width);
        ByteArrayOutputStream form = new ByteArrayOutputStream();
        form.writeBytes(
                ascii("--" + BOUNDARY + "\r\nContent-Disposition: form-data; name=\"photo\"; filename=\"photo.png\""
                        + "\r\nContent-Type: image/png\r\n\r\n"));
        try {
            ImageIO.write(image, "png", form);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
        form.writeBytes(ascii("\r\n--" + BOUNDARY + "--\r\n"));
        return of("multipart/form-data; boundary=" + BOUNDARY, form.toByteArray());
    }

    private static Body of(String type, byte[] bytes) {
        return new Body(type, bytes, bytes.length, false);
    }

    static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }

    Body inChunks() {
        return new Body(type, block, length, true);
    }

    /** Returns the lines that describe it, each with its line end. */
    String headers() {
        String framing = chunked ? "Transfer-Encoding: chunked" : "Content-Length: " + length;
        return length == 0 ? "" : "Content-Type: " + type + "\r\n" + framing + "\r\n";
    }

    /** Writes that many of its bytes. */
    void write(OutputStream out, int bytes) throws IOException {
        for (int sent = 0; sent < bytes; ) {
            int offset = sent % block.length;
            int size = Math.min(WRITE_BYTES, Math.min(bytes - sent, block.length - offset));
            if (chunked) {
                out.write(ascii((sent > 0 ? "\r\n" : "") + Integer.toHexString(size) + "\r\n"));
            }
            out.write(block, offset, size);
            sent += size;
        }
        if (chunked && bytes == length) {
            out.write(ascii("\r\n0\r\n\r\n"));
        }
    }
}
