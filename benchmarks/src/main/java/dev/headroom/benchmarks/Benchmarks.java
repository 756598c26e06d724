package dev.headroom.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The command line. Each part prints its results as Markdown. */
public final class Benchmarks {

    static final double SECONDS = 12;

    private static final Path OUTPUT = Path.of("benchmarks", "target", "results");

    /** One load of each kind. */
    private static final String QUICK = "synthetic,pages,csv,xlsx-few,after-peak,listener,direct-pool,xlsx,four-clicks,"
            + "not-modified,events,pdf,websockets,thread-buffers";

    private static final String JVMS = "G1/17,G1/17,G1/17,Serial/17,G1/25,Z/25";

    private static final String USAGE = """
            Usage: java [-Dseconds=N] -jar benchmarks/target/benchmarks.jar PART...
              quick | real | beyond | goodput | compare | matrix | variations | signals | soak
              overhead | micro | agent-overhead | agent-start | hooks
              run LOAD[,LOAD...] [all | COLLECTOR/JDK[,...] [GUARD [JVM_FLAG...]]]
            A LOAD may be a group: synthetic, real-healthy, real-overload, further, beyond, sharing,
            room, room-virtual, room-further or room-mixed. "all" stands for the twelve pairs of collector and JDK.""";

    private Benchmarks() {}

    public static void main(String[] args) throws Exception {
        List<String> parts = List.of(args);
        if (parts.size() > 1 && parts.get(0).equals("run")) {
            chosen(parts.subList(1, parts.size()));
            return;
        }
        for (String part : parts.isEmpty() ? List.of("") : parts) {
            switch (part) {
                case "quick" -> chosen(List.of(QUICK));
                case "real" -> chosen(List.of("real-healthy,real-overload", JVMS));
                case "beyond" -> {
                    chosen(List.of("giant-body,page-size", JVMS));
                    chosen(List.of("beyond", JVMS, Server.AGENT));
                }
                case "goodput" -> Goodput.run();
                case "compare" -> Comparison.run(OUTPUT.resolve("goodput.svg"));
                case "matrix" -> Matrix.run();
                case "variations" -> variations();
                case "overhead" -> Overhead.ofStarter();
                case "agent-overhead" -> Overhead.ofAgent();
                case "agent-start" -> StartUp.run();
                case "hooks" -> org.openjdk.jmh.Main.main(new String[] {"HookBenchmark", "-foe", "true"});
                case "micro" -> org.openjdk.jmh.Main.main(new String[] {"AdmissionBenchmark", "-foe", "true"});
                case "signals" -> Signals.run();
                case "soak" -> Soak.run(Duration.ofMinutes(15));
                default -> {
                    System.err.println(USAGE);
                    System.exit(2);
                }
            }
        }
    }

    /** Runs and prints one load, and keeps the server's log. */
    static Result run(Load load, String guard, Jvm jvm) throws IOException, InterruptedException {
        double seconds = Double.parseDouble(System.getProperty("seconds", "" + load.seconds()));
        Result result = Driver.run(load, guard, jvm, seconds);
        System.out.println(result);
        Files.createDirectories(OUTPUT);
        Files.writeString(
                OUTPUT.resolve(load + "-" + guard + "-" + jvm.collector() + jvm.version() + ".log"), result.log());
        return result;
    }

    private static void variations() throws IOException, InterruptedException {
        System.out.println(Result.HEADER);
        for (Load load : Stream.concat(Loads.tenfold().stream(), Loads.variations().stream())
                .toList()) {
            run(load, Server.HEADROOM, load.usualJvm());
        }
    }

    private static void chosen(List<String> args) throws IOException, InterruptedException {
        List<Load> loads = Stream.of(args.get(0).split(","))
                .flatMap(name -> Loads.selected(name).stream())
                .toList();
        System.out.println(Result.HEADER);
        for (Load load : loads) {
            for (String flag : args.subList(Math.min(3, args.size()), args.size())) {
                load = load.with(flag);
            }
            for (Jvm jvm : args.size() > 1 ? Jvm.selected(args.get(1)) : List.of(load.usualJvm())) {
                if (load.runsOn(jvm)) {
                    run(load, args.size() > 2 ? args.get(2) : Server.HEADROOM, jvm);
                } else {
                    System.err.println("Skipped " + load + " on " + jvm + ": it needs virtual threads");
                }
            }
        }
    }
}
