package dev.headroom.internal;

import java.util.Locale;

/** Spells values the same way in logs, JSON and meters. */
public final class Words {

    private Words() {}

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    public static String megabytes(long bytes) {
        return Math.round(bytes / (1024.0 * 1024)) + " MB";
    }

    /** Quotes a user's text so that it stays on one line of a log. */
    public static String quoted(String text) {
        return "'" + text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + "'";
    }
}
