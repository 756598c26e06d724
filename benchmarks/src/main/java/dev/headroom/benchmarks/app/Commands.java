package dev.headroom.benchmarks.app;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.function.DoubleToLongFunction;
import java.util.function.LongSupplier;
import javax.management.JMException;
import javax.management.ObjectName;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Answers the driver. Commands come on standard input, so that they pass no guard, and the JVM ends when that input does,
 * so that it cannot outlive its driver.
 *
 * @param fill keeps a share of the heap
 * @param release lets go of it
 */
public record Commands(DoubleToLongFunction fill, LongSupplier release) {

    /** Starts each line that is meant for the driver. */
    public static final String REPLY = "@reply ";

    /** Tells the driver the port, and never returns. */
    public void serve(ConfigurableApplicationContext context) throws IOException {
        System.out.println(REPLY + context.getEnvironment().getProperty("local.server.port"));
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = commands.readLine(); line != null; line = commands.readLine()) {
            System.out.println(REPLY + answer(line.split(" ")));
        }
        Runtime.getRuntime().halt(0);
    }

    private long answer(String[] command) {
        return switch (command[0]) {
            case "fill" -> fill.applyAsLong(Double.parseDouble(command[1]));
            case "release" -> release.getAsLong();
            case "collect" -> usedAfterCollection();
            case "paused" ->
                ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .filter(bean -> !bean.getName().endsWith("Cycles"))
                        .mapToLong(bean -> bean.getCollectionTime())
                        .sum();
            case "threads" ->
                Thread.getAllStackTraces().keySet().stream()
                        .filter(thread -> thread.getName().startsWith("headroom-"))
                        .count();
            case "bytes" -> bytesOf(command[1]);
            default -> throw new IllegalArgumentException("Unknown command " + command[0]);
        };
    }

    private static long usedAfterCollection() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    /** Returns the size of the live objects whose class name contains the given text. */
    private static long bytesOf(String name) {
        try {
            String histogram = (String) ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "gcClassHistogram",
                            new Object[] {new String[0]},
                            new String[] {String[].class.getName()});
            return histogram
                    .lines()
                    .filter(line -> line.contains(name))
                    .mapToLong(line -> Long.parseLong(line.strip().split("\\s+")[2]))
                    .sum();
        } catch (JMException ex) {
            throw new IllegalStateException(ex);
        }
    }
}
