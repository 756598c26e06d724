package dev.headroom.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Stops requests at seeded random checkpoints, in reads and in writing transactions, with more clients than connections.
 */
@Tag("matrix")
class ForcedStopsIT {

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final List<String> HABITS = List.of("THROWS", "WRAPS", "CARRIES_ON");
    private static final int CLIENTS = 4;
    private static final int STOPS = 1000;

    /** The rows of the account that each client reads. They take many reads of a socket. */
    private static final int ROWS = 250;

    private static final int LINES = 5;

    /** The rows that each account must have, by the answers. */
    private final Map<String, Integer> promised = new ConcurrentHashMap<>();

    private int port;

    @ParameterizedTest
    @ValueSource(strings = {Server.HEADROOM, Server.AGENT})
    void onH2NothingIsHalfDoneAndTheDatabaseStaysOpen(String guard, @TempDir Path folder) throws Exception {
        force(guard, "jdbc:h2:file:" + folder.resolve("ledger"));
    }

    @ParameterizedTest
    @ValueSource(strings = {Server.HEADROOM, Server.AGENT})
    void onPostgresNothingIsHalfDoneAndThePoolEndsWhole(String guard) throws Exception {
        try (Postgres postgres = new Postgres()) {
            force(guard, postgres.url());
        }
    }

    @Test
    void aQueryWhoseRowsTheDriverBuffersWithoutEndIsStopped() throws Exception {
        try (Postgres postgres = new Postgres();
                Server server = start(Server.AGENT, postgres.url())) {
            HttpResponse<String> response = send("GET", "/everything", -1);

            assertThat(server.ranOutOfMemory()).as(server.log()).isFalse();
            assertThat(response.statusCode()).isEqualTo(503);
            assertThat(response.headers().firstValue("Headroom-Stopped")).hasValue("alone");
            assertThat(send("GET", "/audit/pool", -1).body()).isEqualTo("[true,true,true]");
            assertThat(Driver.recovery(server, Application.LEDGER)).isNotNaN();
        }
    }

    private Server start(String guard, String url) throws IOException, InterruptedException {
        Server server = new Server(
                Application.LEDGER,
                Jvm.current("G1"),
                guard,
                256,
                List.of("-XX:TieredStopAtLevel=1", "-Dspring.datasource.url=" + url));
        port = server.port();
        return server;
    }

    private void force(String guard, String url) throws Exception {
        try (Server server = start(guard, url)) {
            IntStream.range(0, CLIENTS).forEach(account -> write(account, ROWS, "THROWS", -1));
            int inRead = IntStream.range(0, 5).map(i -> read(0, -1)).min().orElseThrow();
            int inWrite = write(CLIENTS, LINES, "THROWS", -1);

            IntStream.range(0, CLIENTS)
                    .mapToObj(client -> CompletableFuture.runAsync(
                            () -> visit(client, inRead, inWrite), task -> new Thread(task).start()))
                    .toList()
                    .forEach(CompletableFuture::join);

            Map<String, Integer> committed = new HashMap<>();
            json(send("GET", "/audit/rows", -1)).forEachEntry((account, rows) -> committed.put(account, rows.asInt()));
            assertThat(committed).isEqualTo(promised).hasSizeGreaterThan(2 * CLIENTS);
            assertThat(send("GET", "/audit/pool", -1).body()).isEqualTo("[true,true,true]");
            assertThat(server.memory().at("/counts/stopped").asInt()).isEqualTo(STOPS);
        }
    }

    /** Has half of its stops fall in reads, and half in writes. */
    private void visit(int client, int inRead, int inWrite) {
        Random random = new Random(client);
        int account = 10_000 * (client + 1);
        for (int stops = 0; stops < STOPS / CLIENTS; account++) {
            int answer = stops % 2 == 0
                    ? read(client, somewhere(random, inRead))
                    : write(account, LINES, HABITS.get(random.nextInt(3)), somewhere(random, inWrite));
            stops += answer == Integer.MIN_VALUE ? 1 : 0;
            assertThat(account % 10_000).as("requests without enough stops").isLessThan(5000);
        }
    }

    /** One request in six gets no order, and some get one only after their commit. */
    private static int somewhere(Random random, int checkpoints) {
        return random.nextInt(6) == 0 ? -1 : random.nextInt(checkpoints * 3 / 2);
    }

    /** This and the next return the checkpoints that an unstopped request has passed, or the least int if it was stopped. */
    private int read(int account, int stopAt) {
        HttpResponse<String> response = send("GET", "/accounts/" + account, stopAt);
        if (wasStopped(response)) {
            return Integer.MIN_VALUE;
        }
        assertThat(json(response).get("rows").valueStream().map(JsonNode::asInt))
                .hasSize(ROWS)
                .containsOnly(account);
        return json(response).get("checkpoints").asInt();
    }

    private int write(int account, int lines, String habit, int stopAt) {
        HttpResponse<String> response =
                send("POST", "/accounts/" + account + "?lines=" + lines + "&habit=" + habit, stopAt);
        if (wasStopped(response)) {
            return Integer.MIN_VALUE;
        }
        promised.put("" + account, lines);
        return json(response).get("checkpoints").asInt();
    }

    private static boolean wasStopped(HttpResponse<String> response) {
        boolean stopped = response.headers().firstValue("Headroom-Stopped").isPresent();
        assertThat(response.statusCode()).as(response.body()).isEqualTo(stopped ? 503 : 200);
        return stopped;
    }

    private static JsonNode json(HttpResponse<String> response) {
        return JsonMapper.shared().readTree(response.body());
    }

    private HttpResponse<String> send(String method, String path, int stopAt) {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .header("Stop-At", "" + stopAt)
                .timeout(Duration.ofSeconds(60))
                .build();
        return CLIENT.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    }
}
