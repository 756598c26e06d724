package dev.headroom.internal.settings;

import dev.headroom.internal.heap.Amount;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.SystemMemory;
import dev.headroom.internal.reading.Usage;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The settings that can change while running, as typed. Start-up and the endpoint check them in the same way. One that
 * is absent stays as it is.
 */
public record Thresholds(
        @Nullable String mode,
        @Nullable String heapMinFree,
        @Nullable String poolThreshold,
        @Nullable String directMinFree,
        @Nullable String containerMinFree) {

    public Limits applyTo(Limits limits, Reading reading) {
        long heap = reading.heap().max();
        Usage direct = reading.direct();
        SystemMemory system = reading.system();
        Amount pool = poolThreshold == null ? limits.poolThreshold() : pool(poolThreshold, reading);
        return new Limits(
                mode == null ? limits.mode() : parseMode(mode),
                heapMinFree == null
                        ? limits.heapMinFree()
                        : Amounts.parse("headroom.heap.min-free", heapMinFree, heap, "the heap"),
                pool,
                directMinFree == null
                        ? limits.directMinFree()
                        : Amounts.parse(
                                "headroom.direct.min-free",
                                directMinFree,
                                direct == null ? Long.MAX_VALUE : direct.max(),
                                "direct buffer memory"),
                containerMinFree == null
                        ? limits.containerMinFree()
                        : Amounts.parse(
                                "headroom.container.min-free",
                                containerMinFree,
                                system == null ? Long.MAX_VALUE : system.max(),
                                "the container or host"),
                limits.off(),
                limits.maxWait(),
                limits.askForCollections());
    }

    private static Amount pool(String text, Reading reading) {
        String key = "headroom.pool.threshold";
        long max = reading.poolMax() > 0 ? reading.poolMax() : reading.heap().max();
        Amount amount = Amounts.parse(key, text, max, "the long-lived pool");
        if (amount.of(max) == 0) {
            throw new InvalidSettingException(
                    key,
                    text,
                    "would refuse every request",
                    "Write a share or size above zero, such as 90%, or leave the key out.");
        }
        return amount;
    }

    private static Mode parseMode(String text) {
        return Arrays.stream(Mode.values())
                .filter(mode -> mode.name().equalsIgnoreCase(text.strip()))
                .findAny()
                .orElseThrow(() -> new InvalidSettingException(
                        "headroom.mode", text, "is not a mode", "Write enforce, observe or drill."));
    }
}
