package dev.headroom.internal.jvm;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The pools and collectors as the endpoint shows them. No decision depends on these figures. */
final class JvmDescription {

    private JvmDescription() {}

    static Map<String, Object> of(List<MemoryPoolMXBean> pools, List<GarbageCollectorMXBean> collectors) {
        Map<String, Object> description = new LinkedHashMap<>();
        description.put("nonHeap", usage(ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage()));
        description.put("pools", pools.stream().map(JvmDescription::pool).toList());
        description.put(
                "collectors", collectors.stream().map(JvmDescription::collector).toList());
        return description;
    }

    private static Map<String, Object> pool(MemoryPoolMXBean pool) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", pool.getName());
        fields.put("heap", pool.getType() == MemoryType.HEAP);
        fields.putAll(usage(pool.getUsage()));
        return fields;
    }

    private static Map<String, Object> usage(@Nullable MemoryUsage usage) {
        Map<String, Object> fields = new LinkedHashMap<>();
        if (usage != null) {
            fields.put("used", usage.getUsed());
            fields.put("committed", usage.getCommitted());
            if (usage.getMax() >= 0) {
                fields.put("max", usage.getMax());
            }
        }
        return fields;
    }

    private static Map<String, Object> collector(GarbageCollectorMXBean collector) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", collector.getName());
        fields.put("count", collector.getCollectionCount());
        fields.put("timeMillis", collector.getCollectionTime());
        return fields;
    }
}
