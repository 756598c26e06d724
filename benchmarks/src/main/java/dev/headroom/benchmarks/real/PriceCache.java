package dev.headroom.benchmarks.real;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.stereotype.Component;

/** A cache of many small objects, which makes a full collection slow. It is empty until it is filled. */
@Component
class PriceCache {

    private static final int HISTORY_DAYS = 24;
    private static final int BATCH = 10_000;

    /** A little less than an entry takes, so that the table never has to grow. */
    private static final int ENTRY_BYTES = 180;

    private Map<Long, Price> prices = Map.of();

    /** Fills a share of the heap and returns the entries. It makes no garbage, so what it allocates is what it keeps. */
    long fill(double share) {
        ThreadMXBean thread = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        long bytes = (long) (Runtime.getRuntime().maxMemory() * share);
        long until = thread.getCurrentThreadAllocatedBytes() + bytes;
        prices = new ConcurrentHashMap<>((int) (bytes / ENTRY_BYTES));
        for (long id = 0; thread.getCurrentThreadAllocatedBytes() < until; ) {
            for (int i = 0; i < BATCH; i++, id++) {
                prices.put(id, new Price(id, id % 10_000, new int[HISTORY_DAYS]));
            }
        }
        return prices.size();
    }

    long clear() {
        long entries = prices.size();
        prices = Map.of();
        return entries;
    }

    private record Price(long product, long cents, int[] history) {}
}
