package dev.headroom.benchmarks;

import dev.headroom.benchmarks.app.LoadApplication;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The services that a load can be sent to. All run from the packaged jar, and the synthetic one without {@code lib/real}. */
enum Application {
    SYNTHETIC("/ping/0", ""),
    REAL("/products/1", "/products/,/api/item/,/actuator"),
    LEDGER("/accounts/0", "");

    /** Named as text, because the libraries of these classes are not on the driver's class path. */
    private static final String REAL_PACKAGE = "dev.headroom.benchmarks.real.";

    private final String trivialPath;
    private final String cheapPaths;

    Application(String trivialPath, String cheapPaths) {
        this.trivialPath = trivialPath;
        this.cheapPaths = cheapPaths;
    }

    /** Returns a path that shows whether it serves. */
    String trivialPath() {
        return trivialPath;
    }

    /** Returns the beginnings of the paths that a bulkhead leaves alone, with commas between them. */
    String cheapPaths() {
        return cheapPaths;
    }

    /** Returns the jar of {@code headroom-agent} or {@code opentelemetry-javaagent}. */
    static Path agent(String name) {
        return target().resolve("lib").resolve("agents").resolve(name + ".jar");
    }

    /**
     * Returns the end of the command that starts it.
     *
     * @param agent whether Headroom's agent is on its class path
     */
    List<String> arguments(boolean agent) throws IOException, InterruptedException {
        String jar = target().resolve("benchmarks.jar") + (agent ? File.pathSeparator + agent("headroom-agent") : "");
        if (this == SYNTHETIC) {
            return List.of("-cp", jar, LoadApplication.class.getName());
        }
        String classPath = jar + File.pathSeparator + target().resolve("lib").resolve("real") + File.separator + "*";
        if (this == LEDGER) {
            return List.of("-cp", classPath, "dev.headroom.benchmarks.ledger.LedgerApplication");
        }
        return List.of("-Dshop.data=" + data(classPath), "-cp", classPath, REAL_PACKAGE + "RealApplication");
    }

    /** Returns the folder of the shop's data. It is written once, and gets its name only when it is whole. */
    private static Path data(String classPath) throws IOException, InterruptedException {
        Path data = target().resolve("data");
        if (!Files.exists(data)) {
            Path draft = Files.createTempDirectory(target(), "data");
            Process writer = new ProcessBuilder(
                            Jvm.current("G1").java(), "-cp", classPath, REAL_PACKAGE + "SampleData", draft.toString())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(writer.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (writer.waitFor() != 0) {
                throw new IOException("The sample data could not be written:\n" + output);
            }
            Files.move(draft, data);
        }
        return data;
    }

    /** Returns the folder that holds the jar, and the classes from which tests run. */
    private static Path target() {
        try {
            return Path.of(Application.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .resolveSibling("");
        } catch (URISyntaxException ex) {
            throw new IllegalStateException(ex);
        }
    }
}
