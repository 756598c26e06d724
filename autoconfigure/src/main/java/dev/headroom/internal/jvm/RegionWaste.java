package dev.headroom.internal.jvm;

import dev.headroom.internal.reading.GcEvent;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Measures the room in G1's heap that reads as free but cannot be allocated. An object never spans two regions, so arrays of
 * 256 KB leave a quarter of each 1 MB region empty. A young collection pads those ends and counts them as used, but a full
 * collection does not, and no MXBean shows them. The table of regions in {@code jcmd VM.info} does, and takes about 4 ms.
 */
final class RegionWaste {

    /** The top and the end of an old region in that table. */
    private static final Pattern OLD_REGION =
            Pattern.compile(", 0x(\\p{XDigit}{1,16}), 0x(\\p{XDigit}{1,16})\\|[ \\d]+%\\| O\\|");

    private final Supplier<String> vmInfo;
    private long bytes;

    /** @param vmInfo gives the output of {@code jcmd VM.info}. If that has no table of regions, no waste is found */
    RegionWaste(Supplier<String> vmInfo) {
        this.vmInfo = vmInfo;
    }

    /** Runs the command once while memory is plentiful, since its first run allocates 7 MB and takes up to 0.3 s. */
    void warmUp() {
        vmInfo.get();
    }

    /** Returns the bytes that the latest full collection left unusable. Called with every reading in turn. */
    long update(GcEvent gc, long heapMax) {
        if (gc.usedAfter() <= heapMax / 2) {
            // No size of object wastes more than half of a region, so this much always fits.
            bytes = 0;
        } else if (gc.full()) {
            bytes = measure();
        }
        return bytes;
    }

    private long measure() {
        long total = 0;
        Matcher region = OLD_REGION.matcher(vmInfo.get());
        while (region.find()) {
            long top = Long.parseUnsignedLong(region.group(1), 16);
            long end = Long.parseUnsignedLong(region.group(2), 16);
            total += end - top;
        }
        return total;
    }
}
