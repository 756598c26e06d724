package dev.headroom.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A JDK and a collector. The JDK is the running one if it has that version, or else {@code JAVA<version>_HOME}. */
record Jvm(int version, String collector) {

    static final List<String> COLLECTORS = List.of("G1", "Serial", "Parallel", "Z", "Shenandoah");

    static Jvm current(String collector) {
        return new Jvm(Runtime.version().feature(), collector);
    }

    static List<Jvm> matrix() {
        return Stream.concat(
                        Stream.of(17, 25).flatMap(version -> COLLECTORS.stream().map(name -> new Jvm(version, name))),
                        Stream.of(new Jvm(21, "G1"), new Jvm(21, "Z")))
                .toList();
    }

    /** Reads {@code all}, which is the whole matrix, or pairs such as {@code G1/17,Z/25}. */
    static List<Jvm> selected(String pairs) {
        if (pairs.equals("all")) {
            return matrix();
        }
        return Stream.of(pairs.split(","))
                .map(pair -> pair.split("/"))
                .map(parts -> new Jvm(Integer.parseInt(parts[1]), parts[0]))
                .toList();
    }

    /** On JDK 21 ZGC is generational only when asked to be. The other kind is that of JDK 17. */
    List<String> flags() {
        String flag = "-XX:+Use" + collector + "GC";
        return version == 21 && collector.equals("Z") ? List.of(flag, "-XX:+ZGenerational") : List.of(flag);
    }

    String java() {
        String variable = "JAVA" + version + "_HOME";
        String home =
                version == Runtime.version().feature() ? System.getProperty("java.home") : System.getenv(variable);
        if (home == null) {
            throw new IllegalStateException("Set " + variable + " to the folder of a JDK " + version);
        }
        return Path.of(home, "bin", "java").toString();
    }

    @Override
    public String toString() {
        return collector + "/" + version;
    }
}
