package dev.headroom.integration.stops;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** Real database servers and an HTTP server, all on loopback. */
final class Backends implements AutoCloseable {

    private static final byte[] SMALL = "[\"one\",\"two\",\"three\"]".getBytes(StandardCharsets.UTF_8);
    private static final byte[] PAGE = new byte[256 << 10];

    /** Sixteen gigabytes. A client that reads an answer to its end before it closes it would take long over that. */
    private static final int ENDLESS_PAGES = 1 << 16;

    private final Programs programs = new Programs();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer http;
    private final Addresses addresses;

    Backends() throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        http.setExecutor(threads);
        http.createContext("/small", exchange -> answer(exchange, SMALL, 1));
        http.createContext("/page", exchange -> answer(exchange, PAGE, 1));
        http.createContext("/endless", exchange -> answer(exchange, PAGE, ENDLESS_PAGES));
        http.start();
        try {
            String url = "http://127.0.0.1:" + http.getAddress().getPort();
            addresses = new Addresses(url, postgres(), mariadb(), mongodb(), redis());
        } catch (IOException | RuntimeException | AssertionError ex) {
            close();
            throw ex;
        }
    }

    Addresses addresses() {
        return addresses;
    }

    private static void answer(HttpExchange exchange, byte[] piece, int times) throws IOException {
        try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            exchange.sendResponseHeaders(200, times == 1 ? piece.length : 0);
            for (int sent = 0; sent < times; sent++) {
                exchange.getResponseBody().write(piece);
            }
        }
    }

    private String postgres() throws IOException {
        Path data = programs.folder("postgres");
        String prefix = "";
        if (Programs.ROOT) {
            // PostgreSQL refuses to run as root.
            Files.setOwner(
                    data, data.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
            prefix = "setpriv --reuid=postgres --regid=postgres --init-groups ";
        }
        try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
            prefix += versions.max(Comparator.naturalOrder()).orElseThrow() + "/bin/";
        }
        int port = Programs.freePort();
        programs.run("initdb", words(prefix + "initdb -D postgres --no-sync --auth=trust --username=notes"));
        programs.serve(
                "postgres",
                "ready to accept connections",
                words(prefix + "postgres -D postgres -h 127.0.0.1 -F -c unix_socket_directories= -p " + port));
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=notes";
    }

    private String mariadb() throws IOException {
        int port = Programs.freePort();
        programs.serve(
                "mariadb",
                "ready for connections",
                words("/usr/sbin/mariadbd --no-defaults --skip-grant-tables --bind-address=127.0.0.1 --socket=socket"
                        + " --innodb-flush-log-at-trx-commit=0 --innodb-log-file-size=8M --port=" + port
                        + " --datadir=" + programs.folder("mariadb") + (Programs.ROOT ? " --user=root" : "")));
        return "jdbc:mariadb://127.0.0.1:" + port + "/notes?user=notes&createDatabaseIfNotExist=true";
    }

    private String mongodb() throws IOException {
        String home = System.getenv("MONGODB_HOME");
        int port = Programs.freePort();
        programs.serve(
                "mongodb",
                "Waiting for connections",
                List.of(
                        home == null ? "mongod" : home + "/bin/mongod",
                        "--bind_ip=127.0.0.1",
                        "--nounixsocket",
                        "--wiredTigerCacheSizeGB=0.25",
                        "--port=" + port,
                        "--dbpath=" + programs.folder("mongodb")));
        return "mongodb://127.0.0.1:" + port;
    }

    private int redis() throws IOException {
        int port = Programs.freePort();
        programs.serve("redis", "Ready to accept", words("redis-server --bind 127.0.0.1 --port " + port));
        return port;
    }

    private static List<String> words(String command) {
        return List.of(command.split(" "));
    }

    @Override
    public void close() throws IOException {
        http.stop(0);
        threads.shutdownNow();
        programs.close();
    }
}
