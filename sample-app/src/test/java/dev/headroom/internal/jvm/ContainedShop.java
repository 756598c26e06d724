package dev.headroom.internal.jvm;

import dev.headroom.shop.ShopApplication;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.builder.SpringApplicationBuilder;

/** Runs the shop in a cgroup of fixture files, which is charged with the real resident size of this process. */
public final class ContainedShop {

    private ContainedShop() {}

    /** @param args the fixture's folder, the limit in bytes, and the shop's own */
    public static void main(String[] args) {
        Path root = Path.of(args[0]);
        write(root, "proc/self/cgroup", "0::/");
        write(root, "proc/self/mountinfo", "30 22 0:26 / /cgroup rw - cgroup2 cgroup2 rw");
        write(root, "cgroup/memory.max", args[1]);
        write(root, "cgroup/memory.stat", "active_file 0");
        charge(root);
        Executors.newSingleThreadScheduledExecutor()
                .scheduleAtFixedRate(() -> charge(root), 0, 50, TimeUnit.MILLISECONDS);
        JvmReadings readings = new JvmReadings(
                ManagementFactory.getMemoryPoolMXBeans(), ManagementFactory.getGarbageCollectorMXBeans(), root);
        new SpringApplicationBuilder(ShopApplication.class)
                .initializers(context -> context.getBeanFactory().registerSingleton("readings", readings))
                .run(args);
    }

    private static void charge(Path root) {
        SystemMemoryFiles.lines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmRSS:"))
                .map(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                .forEach(bytes -> write(root, "cgroup/memory.current", bytes.toString()));
    }

    private static void write(Path root, String file, String text) {
        try {
            Files.createDirectories(root.resolve(file).getParent());
            Files.move(
                    Files.writeString(root.resolve("draft"), text), root.resolve(file), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }
}
