package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.headroom.Headroom;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.report.RouteFigures;
import java.io.IOException;
import java.lang.ref.Reference;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** What a request hands to Boot's executor or to an asynchronous method. */
class TasksOfRequestsTest {

    private static final int ALLOCATED = 8 << 20;
    private static final ThreadLocal<String> CONTEXT = new ThreadLocal<>();

    private static Running app;
    private static Http http;

    @BeforeAll
    static void start() {
        app = Running.with(List.of(Handlers.class, Worker.class), "server.shutdown=immediate");
        http = app.http();
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static Stream<RouteFigures> routes() {
        return app.context().getBean(Guard.class).routes().stream();
    }

    @ParameterizedTest
    @ValueSource(strings = {"callable", "future", "async", "joined", "stream"})
    void itIsMeasuredAsTheRequestsAndKeepsTheApplicationsDecorator(String way) {
        assertThat(http.get("/tasks/" + way).body()).isEqualTo("decorated");

        await().until(() ->
                routes().anyMatch(route -> route.route().equals("GET /tasks/" + way) && route.cost() >= ALLOCATED));
    }

    @ParameterizedTest
    @ValueSource(strings = {"callable", "future", "async", "joined", "stream"})
    void theRequestIsStoppedThereAndAnsweredAsStopped(String way) {
        HttpResponse<String> response = http.get("/tasks/" + way + "?stop=true");

        assertThat(response.statusCode()).isEqualTo(503);
        assertThat(response.headers().firstValue("Headroom-Stopped")).hasValue("crowd");
        await().until(() -> routes().anyMatch(route ->
                route.route().equals("GET /tasks/" + way) && route.stopped() == 1 && route.inFlight() == 0));
    }

    @Test
    void aStreamThatHadBegunIsBrokenOff() {
        assertThatThrownBy(() -> http.get("/tasks/download")).hasCauseInstanceOf(IOException.class);
    }

    @Test
    void tasksThatOutliveTheirRequestsAreJobs() {
        await().until(() -> {
            assertThat(http.status("/tasks/later")).isEqualTo(202);
            return routes().anyMatch(route -> route.route().equals("job of GET /tasks/later"));
        });
    }

    static class Worker {

        private final Headroom headroom;

        Worker(Headroom headroom) {
            this.headroom = headroom;
        }

        public String work(Boolean stop) {
            if (stop != null) {
                JobsTest.stopHere(headroom);
            }
            Reference.reachabilityFence(new byte[ALLOCATED]);
            return CONTEXT.get();
        }

        @Async
        public CompletableFuture<String> later(Boolean stop) {
            return CompletableFuture.completedFuture(work(stop));
        }
    }

    @RestController
    @EnableAsync
    static class Handlers {

        private final Worker worker;
        private final AsyncTaskExecutor executor;

        Handlers(Worker worker, @Qualifier("applicationTaskExecutor") AsyncTaskExecutor executor) {
            this.worker = worker;
            this.executor = executor;
        }

        @Bean
        static TaskDecorator context() {
            return task -> () -> {
                CONTEXT.set("decorated");
                try {
                    task.run();
                } finally {
                    CONTEXT.remove();
                }
            };
        }

        @GetMapping("/tasks/callable")
        Callable<String> callable(Boolean stop) {
            return () -> worker.work(stop);
        }

        @GetMapping("/tasks/future")
        CompletableFuture<String> future(Boolean stop) {
            return CompletableFuture.supplyAsync(() -> worker.work(stop), executor);
        }

        @GetMapping("/tasks/async")
        CompletableFuture<String> async(Boolean stop) {
            return worker.later(stop);
        }

        @GetMapping("/tasks/joined")
        String joined(Boolean stop) {
            return worker.later(stop).join();
        }

        @GetMapping("/tasks/stream")
        StreamingResponseBody stream(Boolean stop) {
            return out -> out.write(worker.work(stop).getBytes(StandardCharsets.UTF_8));
        }

        @GetMapping("/tasks/download")
        StreamingResponseBody download() {
            return out -> {
                out.write(new byte[200_000]);
                worker.work(true);
            };
        }

        @GetMapping("/tasks/later")
        ResponseEntity<Void> later() {
            executor.execute(() -> LockSupport.parkNanos(Duration.ofMillis(200).toNanos()));
            return ResponseEntity.accepted().build();
        }
    }
}
