package dev.headroom.internal.servlet;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes what a client has sent fit to show: short, printable, and without the parts that usually hold secrets. */
final class SampleText {

    static final int LONGEST_PATH = 200;

    private static final int LONGEST_ADDRESS = 64;
    private static final int HASH_BYTES = 4;

    private static final Pattern MATRIX_PARAMETERS = Pattern.compile(";[^/]*");
    private static final Pattern UNPRINTABLE = Pattern.compile("[^ -~]");

    private SampleText() {}

    /** Returns the method, the path and the names in the query. A parameter with no {@code =} may be a token. */
    static String path(String method, String uri, @Nullable String query) {
        String path = method + " " + MATRIX_PARAMETERS.matcher(uri).replaceAll("");
        if (query == null) {
            return printable(path, LONGEST_PATH);
        }
        String names = Arrays.stream(query.split("&"))
                .filter(parameter -> parameter.indexOf('=') > 0)
                .map(parameter -> parameter.substring(0, parameter.indexOf('=')))
                .distinct()
                .collect(Collectors.joining("&"));
        return printable(names.isEmpty() ? path : path + "?" + names, LONGEST_PATH);
    }

    /** An address is cleaned too, because a proxy's header may have supplied it. */
    static String caller(Callers.Caller caller) {
        if (!caller.secret()) {
            return printable(caller.name(), LONGEST_ADDRESS);
        }
        try {
            byte[] hash =
                    MessageDigest.getInstance("SHA-256").digest(caller.name().getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(hash, 0, HASH_BYTES);
        } catch (NoSuchAlgorithmException ex) {
            throw new IllegalStateException("Every JVM must have SHA-256", ex);
        }
    }

    private static String printable(String text, int longest) {
        String cut = text.length() <= longest ? text : text.substring(0, longest - 3) + "...";
        return UNPRINTABLE.matcher(cut).replaceAll("_");
    }
}
