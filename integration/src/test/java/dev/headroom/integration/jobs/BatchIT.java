package dev.headroom.integration.jobs;

import static dev.headroom.integration.jobs.Service.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Headroom;
import dev.headroom.State;
import dev.headroom.internal.report.RouteFigures;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.step.StepExecution;

@Timeout(120)
class BatchIT {

    private static final List<String> ORDERS =
            IntStream.range(0, 30).mapToObj(number -> "order-" + number).toList();

    private static Service start(String... properties) {
        return new Service(List.of(BatchJobs.class), properties);
    }

    /** Returns the orders with one that is stopped in the second chunk. */
    private static List<String> ordersWith(String stopped) {
        return ORDERS.stream()
                .map(order -> order.equals("order-15") ? stopped + 15 : order)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"inlineStep", "taskletStep", "inFlow", "partitioned", "jobScoped"})
    void eachChunkIsAJobWhereverItsStepIsBuilt(String job) {
        try (Service service = start()) {
            JobExecution execution = service.bean(BatchJobs.class).run(job, ORDERS);

            assertThat(execution.getStatus()).isEqualTo(BatchStatus.COMPLETED);
            assertThat(service.orders().committed()).containsExactlyElementsOf(ORDERS);
            assertThat(service.routes()).extracting(RouteFigures::route).containsExactly("job " + job + "Orders");
            assertThat(service.routes()).extracting(RouteFigures::inFlight).containsExactly(0);
        }
    }

    @Test
    void aChunkWaitsBeforeItsTransaction() {
        try (Service service = start()) {
            BatchJobs jobs = service.bean(BatchJobs.class);
            service.keepFree(0.999);
            eventually(() -> service.bean(Headroom.class).state() == State.REFUSING);
            CompletableFuture<JobExecution> execution =
                    CompletableFuture.supplyAsync(() -> jobs.run("inlineStep", ORDERS));
            service.awaitWaitingJob();

            assertThat(service.connectionsInUse()).isZero();

            service.keepFree(0.15);
            assertThat(execution.join().getStatus()).isEqualTo(BatchStatus.COMPLETED);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "inlineStep, " + Orders.STOPPED_ONCE,
        "inlineStep, " + Orders.SWALLOWS_ONE_STOP,
        "taskletStep, " + Orders.STOPPED_ONCE,
        "taskletStep, " + Orders.SWALLOWS_ONE_STOP
    })
    void aStopFailsAStepThatSkipsEverythingAndARestartCompletesIt(String job, String stopped) {
        List<String> orders = ordersWith(stopped);
        try (Service service = start()) {
            BatchJobs jobs = service.bean(BatchJobs.class);

            JobExecution failed = jobs.run(job, orders);

            assertThat(failed.getStatus()).isEqualTo(BatchStatus.FAILED);
            assertThat(failed.getExitStatus().getExitDescription()).contains("Headroom has stopped a chunk");
            assertThat(failed.getStepExecutions())
                    .extracting(StepExecution::getSkipCount)
                    .containsExactly(0L);
            assertThat(service.orders().committed()).containsExactlyElementsOf(orders.subList(0, BatchJobs.CHUNK));
            assertThat(service.connectionsInUse()).isZero();

            assertThat(jobs.run(job, orders).getStatus()).isEqualTo(BatchStatus.COMPLETED);
            assertThat(service.orders().committed()).containsExactlyElementsOf(orders);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"inlineStep", "taskletStep"})
    void aStopIsNotSkippedWhenAnAsyncMethodLaunchedTheJob(String job) {
        try (Service service = start()) {
            service.bean(BatchJobs.Launcher.class)
                    .launch(job, ordersWith(Orders.STOPPED_ONCE))
                    .exceptionally(stop -> null)
                    .join();

            JobExecution failed = service.bean(BatchJobs.class).lastExecution(job);
            assertThat(failed.getStatus()).isEqualTo(BatchStatus.FAILED);
            assertThat(failed.getStepExecutions())
                    .extracting(StepExecution::getSkipCount)
                    .containsExactly(0L);
            assertThat(service.orders().committed()).containsExactlyElementsOf(ORDERS.subList(0, BatchJobs.CHUNK));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"inlineStep", "taskletStep"})
    void aBadItemIsStillSkipped(String job) {
        try (Service service = start()) {
            JobExecution execution =
                    service.bean(BatchJobs.class).run(job, List.of("order-1", "too long".repeat(20), "order-3"));

            assertThat(execution.getStepExecutions())
                    .extracting(StepExecution::getSkipCount)
                    .containsExactly(1L);
            assertThat(service.orders().committed()).containsExactly("order-1", "order-3");
        }
    }

    @Test
    void withJobsSwitchedOffAChunkIsNoJob() {
        try (Service service = start("headroom.jobs.enabled=false")) {
            assertThat(service.bean(BatchJobs.class).run("inlineStep", ORDERS).getStatus())
                    .isEqualTo(BatchStatus.COMPLETED);
            assertThat(service.routes()).isEmpty();
        }
    }
}
