package dev.headroom.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Reads the pages that ship in the jar. */
public final class Pages {

    /** Their folder on the class path. */
    public static final String FOLDER = "dev/headroom/internal/pages/";

    private Pages() {}

    public static String read(String name) {
        try (InputStream page = Pages.class.getResourceAsStream("/" + FOLDER + name)) {
            return new String(Objects.requireNonNull(page, name).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }
}
