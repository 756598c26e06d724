package dev.headroom.internal.settings;

import dev.headroom.internal.Words;
import dev.headroom.internal.heap.Amount;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a share or a size as people type it. All size units are powers of 1024, as in Boot and in JVM flags. */
public final class Amounts {

    private static final Pattern AMOUNT = Pattern.compile(
            "\\h*(-?)\\h*(\\d+(?:[.,]\\d+)?|[.,]\\d+)\\h*(%|b|[kmgt](?:i|b|ib)?)?\\s*\\h*", Pattern.CASE_INSENSITIVE);

    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

    private Amounts() {}

    /**
     * @param total what a share is of, and what a size must stay below
     * @param whole the name of that total
     */
    public static Amount parse(String key, String text, long total, String whole) {
        String allowed = "Write a share below 100%, such as 15% or 0.15, or a size "
                + (total == Long.MAX_VALUE ? "" : "below " + Words.megabytes(total) + " ")
                + "with a unit, such as 64MB.";
        Function<String, InvalidSettingException> invalid =
                rule -> new InvalidSettingException(key, text, rule, allowed);
        Matcher matcher = AMOUNT.matcher(text);
        if (!matcher.matches()) {
            throw invalid.apply("is neither a share nor a size");
        }
        if (!matcher.group(1).isEmpty()) {
            throw invalid.apply("is negative");
        }
        if (THOUSANDS.matcher(matcher.group(2)).matches()) {
            throw invalid.apply("has a comma that could mark thousands or decimals");
        }
        double number = Double.parseDouble(matcher.group(2).replace(',', '.'));
        String unit = Objects.requireNonNullElse(matcher.group(3), "").toLowerCase(Locale.ROOT);
        if (unit.isEmpty() && number >= 1) {
            throw invalid.apply("has no unit");
        }
        if (unit.equals("%") && number >= 100) {
            throw invalid.apply("is not below 100%");
        }
        if (unit.isEmpty() || unit.equals("%")) {
            return Amount.ofShare(unit.isEmpty() ? number : number / 100);
        }
        double bytes = Math.scalb(number, 10 * "bkmgt".indexOf(unit.charAt(0)));
        if (bytes >= total) {
            throw invalid.apply("is not below the size of " + whole);
        }
        return Amount.ofBytes((long) bytes);
    }
}
