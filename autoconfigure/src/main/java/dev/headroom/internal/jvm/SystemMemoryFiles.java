package dev.headroom.internal.jvm;

import dev.headroom.internal.reading.SystemMemory;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the container's memory from cgroup v1 or v2, or else the host's from {@code /proc/meminfo}. Limits are read
 * each time, since they can change. A file that is missing or unreadable gives no signal.
 */
final class SystemMemoryFiles {

    /** Cgroup v1 writes "no limit" as a number just under 2^63. */
    private static final long UNLIMITED = 1L << 60;

    private final Path root;
    private final List<Cgroup> cgroups;

    SystemMemoryFiles(Path root) {
        this.root = root;
        this.cgroups = Cgroup.ofThisProcess(root);
    }

    @Nullable
    SystemMemory read() {
        SystemMemory host = host();
        SystemMemory tightest = null;
        for (Cgroup cgroup : cgroups) {
            SystemMemory memory = container(cgroup);
            // LXCFS gives the limit as the size of the host, in whole kilobytes.
            boolean binds = memory != null && (host == null || memory.max() / 1024 <= host.max() / 1024);
            if (memory != null && binds && (tightest == null || memory.free() < tightest.free())) {
                tightest = memory;
            }
        }
        return tightest != null ? tightest : host;
    }

    private static @Nullable SystemMemory container(Cgroup cgroup) {
        Path folder = cgroup.folder();
        long limit = number(folder.resolve(cgroup.v2() ? "memory.max" : "memory.limit_in_bytes"));
        if (!cgroup.v2() && cgroup.top()) {
            limit = table(folder.resolve("memory.stat")).getOrDefault("hierarchical_memory_limit", limit);
        }
        if (limit <= 0 || limit >= UNLIMITED) {
            return null;
        }
        long usage = number(folder.resolve(cgroup.v2() ? "memory.current" : "memory.usage_in_bytes"));
        Map<String, Long> stat = table(folder.resolve("memory.stat"));
        if (usage < 0 || stat.isEmpty()) {
            return null;
        }
        // Shared memory is counted as cache, but sits on the anonymous lists, so it stays in the result.
        String prefix = cgroup.v2() ? "" : "total_";
        long reclaimable = stat.getOrDefault(prefix + "active_file", 0L)
                + stat.getOrDefault(prefix + "inactive_file", 0L)
                + stat.getOrDefault("slab_reclaimable", 0L);
        // Version 1 has one figure for all kernel memory. When that is large, it is the caches of file names.
        reclaimable += cgroup.v2() ? 0 : Math.max(0, number(folder.resolve("memory.kmem.usage_in_bytes")));
        return new SystemMemory(true, limit, Math.max(0, usage - reclaimable));
    }

    private @Nullable SystemMemory host() {
        Map<String, Long> kilobytes = table(root.resolve("proc/meminfo"));
        Long total = kilobytes.get("MemTotal:");
        Long available = kilobytes.get("MemAvailable:");
        return total == null || available == null
                ? null
                : new SystemMemory(false, total * 1024, (total - available) * 1024);
    }

    private static long number(Path file) {
        List<String> lines = lines(file);
        return lines.isEmpty() ? -1 : parse(lines.get(0).strip());
    }

    private static Map<String, Long> table(Path file) {
        Map<String, Long> table = new HashMap<>();
        for (String line : lines(file)) {
            StringTokenizer words = new StringTokenizer(line);
            if (words.countTokens() >= 2) {
                table.put(words.nextToken(), parse(words.nextToken()));
            }
        }
        table.values().removeIf(value -> value < 0);
        return table;
    }

    private static long parse(String text) {
        try {
            return text.equals("max") ? UNLIMITED : Long.parseLong(text);
        } catch (NumberFormatException ex) {
            return -1;
        }
    }

    static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file, StandardCharsets.ISO_8859_1);
        } catch (IOException | SecurityException ex) {
            return List.of();
        }
    }
}
