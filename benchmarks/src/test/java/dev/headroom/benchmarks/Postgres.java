package dev.headroom.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** Debian's PostgreSQL on loopback, with its data in a temporary folder. */
final class Postgres implements AutoCloseable {

    /** PostgreSQL refuses to run as root. */
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    private final Path folder = Files.createTempDirectory("headroom-postgres");
    private final Path programs;
    private final int port;

    Postgres() throws IOException {
        try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"));
                ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            programs = versions.max(Comparator.naturalOrder()).orElseThrow().resolve("bin");
            port = free.getLocalPort();
        }
        if (ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
        }
        run("initdb", "--no-sync", "--auth=trust", "--username=ledger");
        String options = "-h 127.0.0.1 -p " + port + " -c fsync=off -c unix_socket_directories=";
        run("pg_ctl", "--wait", "--log=log", "--options=" + options, "start");
    }

    String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=ledger";
    }

    private void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(ROOT ? List.of("/usr/sbin/runuser", "-u", "postgres", "--") : List.of());
        command.addAll(List.of(programs.resolve(program).toString(), "--pgdata=data"));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.onExit().join().exitValue()).as(output).isZero();
    }

    @Override
    public void close() throws IOException {
        run("pg_ctl", "--wait", "--mode=immediate", "stop");
        FileSystemUtils.deleteRecursively(folder);
    }
}
