package dev.headroom.integration.jobs;

import static dev.headroom.integration.jobs.Service.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Reservation;
import dev.headroom.internal.report.RouteFigures;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * What holds for every broker. Each has a transactional listener {@code OrderListener.receive} with four consumers and a
 * cost of {@link Orders#COST}, and dead-letters a message that keeps failing.
 */
@Timeout(180)
abstract class ListenerContract {

    /** Starts an application on a new, empty queue. */
    abstract Service start(String... properties);

    abstract void send(Service service, List<String> orders);

    @Test
    void ofAThousandMessagesWithWaitsAndStopsEachIsCommittedOnceOrDeadLettered() {
        List<String> sent =
                IntStream.range(0, 1000).mapToObj(ListenerContract::order).toList();
        List<String> hopeless = sent.stream()
                .filter(order -> order.startsWith(Orders.ALWAYS_STOPPED))
                .toList();
        List<String> others =
                sent.stream().filter(order -> !hopeless.contains(order)).toList();
        try (Service service = start("logging.level.dev.headroom=error")) {
            Orders orders = service.orders();
            Reservation room = service.takeTheRoom();
            send(service, sent);
            service.awaitWaitingJob();
            room.close();

            eventually(() -> orders.committed().size() + orders.deadLetters().size() >= sent.size());

            assertThat(orders.committed()).containsExactlyInAnyOrderElementsOf(others);
            assertThat(orders.deadLetters()).containsExactlyInAnyOrderElementsOf(hopeless);
            assertThat(orders.mostAtOnce()).isEqualTo(1);
            assertThat(service.routes())
                    .filteredOn(route -> route.route().matches("job \\w+\\.OrderListener\\.receive"))
                    .singleElement()
                    .satisfies(route -> assertThat(route.refused()).isZero())
                    .satisfies(route -> assertThat(route.stopped()).isGreaterThanOrEqualTo(40));
        }
    }

    private static String order(int number) {
        return switch (number % 100) {
            case 17 -> Orders.ALWAYS_STOPPED + number;
            case 42 -> Orders.STOPPED_ONCE + number;
            case 73 -> Orders.SWALLOWS_ONE_STOP + number;
            default -> "order-" + number;
        };
    }

    @Test
    void aWaitingMessageHoldsNoConnection() {
        try (Service service = start()) {
            Reservation room = service.takeTheRoom();
            send(service, List.of("order-1"));
            service.awaitWaitingJob();

            assertThat(service.connectionsInUse()).isZero();
            assertThat(service.orders().attempts("order-1")).isEmpty();

            room.close();
            eventually(() -> service.orders().committed().contains("order-1"));
        }
    }

    @Test
    void shutdownEndsAWaitAndTheMessageIsHandled() {
        Orders orders;
        try (Service service = start()) {
            orders = service.orders();
            service.takeTheRoom();
            send(service, List.of("order-1"));
            service.awaitWaitingJob();
        }
        assertThat(orders.attempts("order-1")).hasSize(1);
    }

    @Test
    void aMessageThatCanNeverFitIsRetriedOnlyAfterAPause() {
        String order = Orders.NEVER_FITS + 1;
        try (Service service = start()) {
            send(service, List.of(order));
            eventually(() -> service.orders().attempts(order).size() >= 2);

            List<Long> attempts = service.orders().attempts(order);
            assertThat(Duration.ofNanos(attempts.get(1) - attempts.get(0))).isGreaterThan(Duration.ofMillis(900));
        }
    }

    @Test
    void withJobsSwitchedOffAMessageDoesNotWait() {
        try (Service service = start("headroom.jobs.enabled=false")) {
            service.takeTheRoom();
            send(service, List.of("order-1"));

            eventually(() -> service.orders().committed().contains("order-1"));
            assertThat(service.routes()).extracting(RouteFigures::route).noneMatch(route -> route.startsWith("job "));
        }
    }
}
