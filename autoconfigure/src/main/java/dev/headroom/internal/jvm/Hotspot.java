package dev.headroom.internal.jvm;

import com.sun.management.GarbageCollectorMXBean;
import com.sun.management.GcInfo;
import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** The figures that need the {@code jdk.management} module. Each is -1 or empty on a runtime without it. */
public final class Hotspot {

    private static final boolean PRESENT =
            ModuleLayer.boot().findModule("jdk.management").isPresent();

    private static final boolean COUNTS = PRESENT && Counters.THREADS != null;

    private Hotspot() {}

    static long threadAllocated() {
        return COUNTS ? Objects.requireNonNull(Counters.THREADS).getCurrentThreadAllocatedBytes() : -1;
    }

    static long threadAllocated(Thread thread) {
        return COUNTS ? Objects.requireNonNull(Counters.THREADS).getThreadAllocatedBytes(thread.getId()) : -1;
    }

    /** Returns the bytes that all threads have ever allocated, virtual ones included. */
    static long totalAllocated() {
        if (!COUNTS || Counters.TOTAL == null) {
            return -1;
        }
        try {
            return (Long) Counters.TOTAL.invoke(Counters.THREADS);
        } catch (ReflectiveOperationException ex) {
            return -1;
        }
    }

    /** Returns the times and the use of the given pools after a collector's last run. */
    static Optional<LastRun> lastRun(java.lang.management.GarbageCollectorMXBean collector, Set<String> pools) {
        if (!PRESENT || !(collector instanceof GarbageCollectorMXBean extended)) {
            return Optional.empty();
        }
        GcInfo info = extended.getLastGcInfo();
        if (info == null) {
            return Optional.empty();
        }
        long after = 0;
        for (Map.Entry<String, MemoryUsage> pool : info.getMemoryUsageAfterGc().entrySet()) {
            after += pools.contains(pool.getKey()) ? pool.getValue().getUsed() : 0;
        }
        return after > 0 ? Optional.of(new LastRun(info.getEndTime(), info.getDuration(), after)) : Optional.empty();
    }

    static long option(String name) {
        String value = text(name);
        return value.matches("\\d{1,18}") ? Long.parseLong(value) : -1;
    }

    static boolean isOn(String flag) {
        return text(flag).equals("true");
    }

    /** Whether the JVM ends at its first {@link OutOfMemoryError}. */
    public static boolean exitsOnOutOfMemory() {
        return isOn("ExitOnOutOfMemoryError") || isOn("CrashOnOutOfMemoryError");
    }

    /** Whether this is the training run for an AOT cache or a CDS archive. */
    public static boolean writesClassCache() {
        return text("AOTMode").equals("record")
                || !text("AOTCacheOutput").isEmpty()
                || !text("ArchiveClassesAtExit").isEmpty();
    }

    private static String text(String option) {
        try {
            return PRESENT ? diagnostics().getVMOption(option).getValue() : "";
        } catch (RuntimeException unknownToThisJvm) {
            return "";
        }
    }

    /** Collects as {@code jcmd GC.run} does, which most collectors obey under {@code -XX:+DisableExplicitGC}. */
    static void collectByCommand() {
        command("gcRun", new Object[0], new String[0]);
    }

    /** Counts the live objects as {@code jcmd GC.class_histogram} does, for the full collection that comes first. */
    static void collectByHistogram() {
        command("gcClassHistogram", new Object[] {new String[0]}, new String[] {String[].class.getName()});
    }

    /** Returns the output of {@code jcmd VM.info}. */
    static String vmInfo() {
        return command("vmInfo", new Object[0], new String[0]);
    }

    /** Returns the command's output, which is empty if this JVM does not run it. */
    private static String command(String name, Object[] arguments, String[] types) {
        try {
            Object output = ManagementFactory.getPlatformMBeanServer()
                    .invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), name, arguments, types);
            return Objects.toString(output, "");
        } catch (JMException | JMRuntimeException | SecurityException ex) {
            return "";
        }
    }

    /** Writes the live objects to a file that must not exist yet. */
    public static void dumpHeap(Path file) throws IOException {
        if (!PRESENT) {
            throw new IOException("this runtime has no jdk.management module");
        }
        diagnostics().dumpHeap(file.toString(), true);
    }

    private static HotSpotDiagnosticMXBean diagnostics() {
        return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    }

    record LastRun(long endMillis, long millis, long after) {}

    /** Loaded only when the module is present. */
    private static final class Counters {

        static final @Nullable ThreadMXBean THREADS =
                ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
                                && threads.isThreadAllocatedMemorySupported()
                        ? threads
                        : null;

        /** Added in JDK 21, and in an update of 17. */
        static final @Nullable Method TOTAL = Arrays.stream(ThreadMXBean.class.getMethods())
                .filter(method -> method.getName().equals("getTotalThreadAllocatedBytes"))
                .findAny()
                .orElse(null);
    }
}
