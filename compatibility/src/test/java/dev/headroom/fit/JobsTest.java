package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.headroom.Headroom;
import dev.headroom.HeadroomRoute;
import dev.headroom.Reservation;
import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.report.RouteFigures;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.SimpleTransactionStatus;

/** Scheduled and asynchronous methods, in an application with no web server. */
@ExtendWith(OutputCaptureExtension.class)
class JobsTest {

    private static final long COST = 100 << 20;

    private static ConfigurableApplicationContext start(String... properties) {
        return new SpringApplicationBuilder(Application.class)
                .web(WebApplicationType.NONE)
                .properties("spring.main.banner-mode=off")
                .properties(properties)
                .run();
    }

    private static Stream<String> routes(ConfigurableApplicationContext context) {
        return context.getBean(Guard.class).routes().stream().map(RouteFigures::route);
    }

    /** Takes so much of the heap that the large import does not fit beside it. */
    private static Reservation takeRoom(ConfigurableApplicationContext context) {
        long bytes = (long) (0.4 * Runtime.getRuntime().maxMemory());
        Reservation room = context.getBean(Headroom.class).tryReserve(bytes, Duration.ofSeconds(20));
        assertThat(room.granted()).isTrue();
        return room;
    }

    private static void awaitAWaiter(ConfigurableApplicationContext context) {
        await().until(() -> context.getBean(Guard.class).limiter().waiting() == 1);
    }

    @Test
    void aScheduledMethodHasARouteAndKeepsItsBeansTypeAndItsScheduler() {
        try (ConfigurableApplicationContext context = start()) {
            Ticker ticker = context.getBean(Ticker.class);

            assertThat(ticker.thread)
                    .succeedsWithin(Duration.ofSeconds(20))
                    .asString()
                    .startsWith("scheduling-");
            assertThat(ticker).isExactlyInstanceOf(Ticker.class);
            await().until(() -> routes(context).anyMatch("job JobsTest.Ticker.tick"::equals));
        }
    }

    @Test
    void aScheduledMethodThatIsStoppedRunsAgainAndLeavesOneLine(CapturedOutput output) {
        try (ConfigurableApplicationContext context = start()) {
            Ticker ticker = context.getBean(Ticker.class);

            ticker.stopNext.set(true);
            await().until(() -> !ticker.stopNext.get());
            int ticks = ticker.ticks.get();

            await().until(() -> ticker.ticks.get() > ticks);
            assertThat(output.getAll().lines().filter(line -> line.contains("WARN") && line.contains("Ticker.tick")))
                    .hasSize(1);
        }
    }

    @Test
    void aTaskWaitsForRoomBeforeItsTransactionBegins() {
        try (ConfigurableApplicationContext context = start()) {
            CountedTransactions transactions = context.getBean(CountedTransactions.class);
            Reservation room = takeRoom(context);

            CompletableFuture<String> result = context.getBean(Imports.class).large();
            awaitAWaiter(context);
            assertThat(transactions.begun).hasValue(0);

            room.close();
            assertThat(result).succeedsWithin(Duration.ofSeconds(20)).isEqualTo("done");
            assertThat(transactions.begun).hasValue(1);
        }
    }

    @Test
    void aShutdownEndsTheWaitAndLosesNoTask() {
        CompletableFuture<String> result;
        try (ConfigurableApplicationContext context = start()) {
            takeRoom(context);
            result = context.getBean(Imports.class).large();
            awaitAWaiter(context);
        }

        assertThat(result).isCompletedWithValue("done");
    }

    @Test
    void aStoppedTaskFailsItsFutureThoughItSwallowsTheStop() {
        try (ConfigurableApplicationContext context = start()) {
            assertThat(context.getBean(Imports.class).swallowsItsStop())
                    .failsWithin(Duration.ofSeconds(20))
                    .withThrowableThat()
                    .withMessageContaining("Headroom stopped job JobsTest.Imports.swallowsItsStop");
        }
    }

    @Test
    void withTheSwitchOffNothingWaitsAndNoJobHasARoute() {
        try (ConfigurableApplicationContext context = start("headroom.jobs.enabled=false")) {
            takeRoom(context);

            assertThat(context.getBean(Imports.class).large()).succeedsWithin(Duration.ofSeconds(20));
            assertThat(routes(context)).noneMatch(route -> route.startsWith("job "));
        }
    }

    @Test
    void aBadCostOnAJobStopsTheStartAndNamesTheMethod() {
        assertThatThrownBy(() -> start("import.cost=lots"))
                .rootCause()
                .hasMessageContainingAll("Imports#large", "lots");
    }

    static void stopHere(Headroom headroom) {
        Checkpoint.current().stop(new StopOrder(COST, false, false));
        headroom.checkpoint();
    }

    @EnableAutoConfiguration
    @EnableAsync
    @EnableScheduling
    @EnableTransactionManagement
    @Import({Ticker.class, Imports.class, CountedTransactions.class})
    static class Application {}

    static final class Ticker {

        final CompletableFuture<String> thread = new CompletableFuture<>();
        final AtomicInteger ticks = new AtomicInteger();
        final AtomicBoolean stopNext = new AtomicBoolean();
        private final Headroom headroom;

        Ticker(Headroom headroom) {
            this.headroom = headroom;
        }

        @Scheduled(fixedDelay = 50)
        void tick() {
            thread.complete(Thread.currentThread().getName());
            if (stopNext.getAndSet(false)) {
                stopHere(headroom);
            }
            ticks.incrementAndGet();
        }
    }

    static class Imports {

        private final Headroom headroom;

        Imports(Headroom headroom) {
            this.headroom = headroom;
        }

        @Async
        @Transactional
        @HeadroomRoute(cost = "${import.cost:55%}")
        public CompletableFuture<String> large() {
            return CompletableFuture.completedFuture("done");
        }

        @Async
        public CompletableFuture<String> swallowsItsStop() {
            try {
                stopHere(headroom);
            } catch (Throwable ignored) {
                return CompletableFuture.completedFuture("half of it");
            }
            return CompletableFuture.completedFuture("all of it");
        }
    }

    static class CountedTransactions implements PlatformTransactionManager {

        final AtomicInteger begun = new AtomicInteger();

        @Override
        public TransactionStatus getTransaction(TransactionDefinition definition) {
            begun.incrementAndGet();
            return new SimpleTransactionStatus();
        }

        @Override
        public void commit(TransactionStatus status) {}

        @Override
        public void rollback(TransactionStatus status) {}
    }
}
