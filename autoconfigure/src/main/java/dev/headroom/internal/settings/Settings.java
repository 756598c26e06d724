package dev.headroom.internal.settings;

import dev.headroom.internal.heap.Amount;
import dev.headroom.internal.heap.Kind;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.reading.Reading;
import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.core.io.ResourceLoader;

/** Checks the properties, and turns them into the plain values that the rest of the guard works with. */
public final class Settings {

    private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

    private Settings() {}

    public static Limits limits(HeadroomProperties properties, Reading reading) {
        check(properties);
        Set<Kind> off = EnumSet.noneOf(Kind.class);
        Map.of(
                        Kind.DIRECT,
                        properties.direct().enabled(),
                        Kind.CONTAINER,
                        properties.container().enabled(),
                        Kind.THRASHING,
                        properties.thrashing().enabled(),
                        Kind.METASPACE,
                        properties.metaspace().enabled())
                .forEach((kind, enabled) -> {
                    if (!enabled) {
                        off.add(kind);
                    }
                });
        Amount none = Amount.ofBytes(0);
        Limits base = new Limits(
                properties.mode(),
                none,
                null,
                none,
                null,
                Set.copyOf(off),
                properties.maxWait(),
                properties.collections().enabled());
        return new Thresholds(
                        null,
                        properties.heap().minFree(),
                        given(properties.pool().threshold()),
                        properties.direct().minFree(),
                        given(properties.container().minFree()))
                .applyTo(base, reading);
    }

    /** Returns the bytes of the page that replaces the built-in one, if there is one. */
    public static Optional<byte[]> page(HeadroomProperties properties, ResourceLoader loader) {
        String location = given(properties.response().page());
        try {
            return location == null
                    ? Optional.empty()
                    : Optional.of(loader.getResource(location).getContentAsByteArray());
        } catch (IOException | IllegalArgumentException ex) {
            throw new InvalidSettingException(
                    "headroom.response.page",
                    location,
                    "cannot be read",
                    "Name a file that exists, such as classpath:busy.html or file:./busy.html, or leave the key out.");
        }
    }

    /** A key that is left empty, as by {@code ${VARIABLE:}}, is unset. */
    public static @Nullable String given(@Nullable String text) {
        return text == null || text.isBlank() ? null : text.strip();
    }

    private static void check(HeadroomProperties properties) {
        Duration maxWait = properties.maxWait();
        if (maxWait != null && (maxWait.isNegative() || maxWait.compareTo(LONGEST_WAIT) > 0)) {
            throw new InvalidSettingException(
                    "headroom.max-wait", typed(maxWait), "is out of range", "Write a time from 0s to 60s, such as 2s.");
        }
        int status = properties.response().status();
        if (status < 400 || status > 599) {
            throw new InvalidSettingException(
                    "headroom.response.status",
                    status,
                    "is not an error status",
                    "Write a status from 400 to 599, such as 503 or 429.");
        }
        if (properties.heapDump().keep() < 1) {
            throw new InvalidSettingException(
                    "headroom.heap-dump.keep", properties.heapDump().keep(), "would keep no dump", "Write 1 or more.");
        }
        notNegative("headroom.response.retry-after", properties.response().retryAfter());
        notNegative("headroom.health.down-after", properties.health().downAfter());
        notNegative("headroom.heap-dump.after", properties.heapDump().after());
        notNegative("headroom.heap-dump.min-interval", properties.heapDump().minInterval());
    }

    private static void notNegative(String key, @Nullable Duration time) {
        if (time != null && time.isNegative()) {
            throw new InvalidSettingException(key, typed(time), "is negative", "Write a time such as 30s or 5m.");
        }
    }

    private static String typed(Duration time) {
        return DurationStyle.SIMPLE.print(time, time.getNano() == 0 ? ChronoUnit.SECONDS : ChronoUnit.MILLIS);
    }
}
