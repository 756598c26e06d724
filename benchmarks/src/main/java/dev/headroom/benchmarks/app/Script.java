package dev.headroom.benchmarks.app;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Exchanger;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * What a request does, as steps such as {@code sleep=20 garbage=4096}. It comes in a header, so that neither the URL nor
 * the length of the body gives a request's cost away.
 *
 * <ul>
 *   <li>{@code sleep} waits so many milliseconds.
 *   <li>{@code garbage} allocates so many kilobytes and holds none of them.
 *   <li>{@code hold} allocates so many kilobytes and holds them to the end of the round.
 *   <li>{@code read} reads and drops so many kilobytes of the body.
 *   <li>{@code meet} waits for another request that does the same, and fails after so many milliseconds.
 *   <li>{@code rounds} gives the number of times that the other steps run.
 * </ul>
 */
public final class Script {

    /** The request header that carries the steps. */
    public static final String HEADER = "Script";

    /** The request header that makes the handler pass the script to its own route instead of running it. */
    public static final String RELAY = "Relay";

    private static final String ROUNDS = "rounds";
    private static final Exchanger<Boolean> MEETING = new Exchanger<>();

    private final List<Step> steps;

    Script(String text) {
        this.steps = Stream.of(text.split(" "))
                .map(step -> step.split("="))
                .map(parts -> new Step(parts[0], Integer.parseInt(parts[1])))
                .toList();
    }

    void run(InputStream body) throws IOException, InterruptedException, TimeoutException {
        int rounds = steps.stream()
                .filter(step -> step.name().equals(ROUNDS))
                .mapToInt(Step::amount)
                .findFirst()
                .orElse(1);
        for (int round = 0; round < rounds; round++) {
            runRound(body);
        }
    }

    private void runRound(InputStream body) throws IOException, InterruptedException, TimeoutException {
        List<byte[][]> held = new ArrayList<>();
        for (Step step : steps) {
            switch (step.name()) {
                case "sleep" -> Thread.sleep(step.amount());
                case "garbage" -> Garbage.make(step.amount());
                case "hold" -> held.add(Kept.allocate(step.amount(), Garbage.ARRAY_KB));
                case "read" -> body.skipNBytes(step.amount() * 1024L);
                case "meet" -> MEETING.exchange(true, step.amount(), TimeUnit.MILLISECONDS);
                case ROUNDS -> {}
                default -> throw new IllegalArgumentException("Unknown step " + step.name());
            }
        }
        Reference.reachabilityFence(held);
    }

    private record Step(String name, int amount) {}
}
