package dev.headroom.stopping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.checkpoint.RequestStopped;
import dev.headroom.internal.checkpoint.RequestStoppedException;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.checkpoint.Strand;
import dev.headroom.internal.stack.RiskLog;
import dev.headroom.internal.stack.Stacks;
import dev.headroom.testing.Library;
import java.io.StringReader;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Where an order takes effect. This class is the application, and serves a POST. */
@ExtendWith(OutputCaptureExtension.class)
class SafePointsTest implements Run.Request {

    private static final StopOrder ORDER = new StopOrder(1, true, false);
    private static final String PASSED = "passed";
    private static final String ERROR = "error";
    private static final String EXCEPTION = "exception";

    private Run run;

    private void order(boolean exitsOnOutOfMemory) {
        Checkpoints checkpoints = new Checkpoints(() -> {});
        checkpoints.enable(new Stacks(List.of("dev.headroom.stopping")), new RiskLog(exitsOnOutOfMemory), () -> -1);
        run = checkpoints.enter(this);
        run.stop(ORDER);
    }

    @AfterEach
    void leave() {
        run.leave();
    }

    private static String outcome(Runnable action) {
        try {
            action.run();
            return PASSED;
        } catch (RequestStopped stopped) {
            return ERROR;
        } catch (RequestStoppedException stopped) {
            return EXCEPTION;
        }
    }

    private static String checkpoint() {
        return outcome(Checkpoint::pass);
    }

    private static String hook() {
        return outcome(() -> Checkpoint.hooked(null, 0));
    }

    @Test
    void anOrderWaitsUntilUnknownCodeHasReturned() {
        order(false);

        assertThat(Library.call(SafePointsTest::checkpoint)).isEqualTo(PASSED);
        assertThat(checkpoint()).isEqualTo(ERROR);
        assertThat(run.frame()).contains("SafePointsTest.java:");
    }

    @Test
    void anOrderWaitsUntilEveryKindOfLockIsReleased() {
        order(false);
        Lock lock = new ReentrantLock();

        synchronized (this) {
            assertThat(checkpoint()).isEqualTo(PASSED);
        }
        lock.lock();
        try {
            assertThat(checkpoint()).isEqualTo(PASSED);
        } finally {
            lock.unlock();
        }
        assertThat(inSynchronizedMethod()).isEqualTo(PASSED);
        assertThat(new ConcurrentHashMap<String, String>().computeIfAbsent("key", key -> checkpoint()))
                .isEqualTo(PASSED);
        assertThat(checkpoint()).isEqualTo(ERROR);
    }

    private synchronized String inSynchronizedMethod() {
        return checkpoint();
    }

    @Test
    void framesThatOnlyPassTheCallOnDoNotHoldAStopUp() {
        order(false);

        assertThat(CompletableFuture.supplyAsync(SafePointsTest::checkpoint, Runnable::run))
                .isCompletedWithValue(ERROR);
    }

    @Test
    void underAnUnknownInterceptorTheStopIsAnException() {
        order(false);
        Supplier<String> target = SafePointsTest::checkpoint;
        ProxyFactory factory = new ProxyFactory(target);
        factory.addAdvice(new Library.Advice());

        assertThat(((Supplier<?>) factory.getProxy()).get()).isEqualTo(EXCEPTION);
    }

    @Test
    void aFinallyBlockIsNeverCutShortThoughTheLineThatOpensAResourceIs() {
        order(false);

        try {
            assertThat(run.stopped()).isFalse();
        } finally {
            assertThat(checkpoint()).isEqualTo(PASSED);
        }
        try (StringReader opened = new StringReader(checkpoint())) {
            assertThat(opened).isNotNull();
        }
        assertThat(run.stopped()).isTrue();
    }

    @Test
    void anInsistentOrderThrowsAnExceptionInUnknownCodeAndLogsTheRisk(CapturedOutput log) {
        order(false);
        run.insist();

        assertThat(Initialised.OUTCOME).isEqualTo(PASSED);
        assertThat(Library.call(SafePointsTest::checkpoint)).isEqualTo(EXCEPTION);
        assertThat(log).contains("takes a risk", "Library.call(Library.java:");
    }

    @Test
    void whereTheJvmExitsOnOutOfMemoryItOnlyLogsTheFrameInTheWay(CapturedOutput log) {
        order(true);
        run.insist();

        assertThat(Library.call(SafePointsTest::checkpoint)).isEqualTo(PASSED);
        assertThat(log).contains("no safe point", "Library.call(Library.java:");
    }

    @Test
    void unknownCodeThatKeepsReadingHasItsSocketClosed() {
        order(true);
        AtomicBoolean closed = new AtomicBoolean();
        int reads = 0;

        for (; !closed.get() && reads < 100; reads++) {
            Library.call(() -> outcome(() -> Checkpoint.hooked(() -> closed.set(true), 0)));
        }

        assertThat(reads).isBetween(2, 99);
        assertThat(run.stopped()).isTrue();
    }

    @Test
    void anUnknownParserHasItsReadOfTheBodyFail() {
        order(true);

        assertThat(Library.call(() -> Checkpoint.beforeRead(0))).isTrue();
        assertThat(run.stopped()).isTrue();
    }

    @Test
    void codeThatSwallowsTwoStopsIsThrownAtEveryCheckpoint() {
        order(false);

        assertThat(List.of(hook(), hook())).containsExactly(ERROR, PASSED);
        run.insist();
        assertThat(List.of(hook(), hook(), hook())).containsOnly(ERROR);
    }

    @Test
    void afterAStopOnlyATransactionThatCleanUpBeganCommits() {
        order(false);
        Checkpoint.began("open");
        try {
            Checkpoint.pass();
        } catch (RequestStopped stopped) {
            Checkpoint.began("clean-up");
            assertThat(checkpoint()).isEqualTo(PASSED);
            assertThat(commit("clean-up")).isEqualTo(PASSED);
            assertThat(commit("open")).isEqualTo(ERROR);
        }
        Checkpoint.began("carrying on");

        assertThat(commit("carrying on")).isEqualTo(ERROR);
    }

    private static String commit(String transaction) {
        return outcome(() -> Checkpoint.committing(transaction, true));
    }

    @Test
    void aPostThatHasCommittedIsStoppedOnlyAsTheLastResort() {
        order(false);
        commit("first");

        assertThat(checkpoint()).isEqualTo(PASSED);
        run.stop(new StopOrder(1, false, true));
        assertThat(checkpoint()).isEqualTo(ERROR);
    }

    @Test
    void aThreadThatJoinsAfterTheFirstHasLeftObeysTheOrder() {
        order(false);
        run.leave();
        assertThat(run.attended()).isFalse();

        CompletableFuture<String> joined = CompletableFuture.supplyAsync(() -> {
            Strand strand = run.join();
            String outcome = checkpoint();
            strand.leave();
            return outcome;
        });

        assertThat(joined.join()).isEqualTo(ERROR);
        assertThat(checkpoint()).isEqualTo(PASSED);
    }

    @Test
    void eachStrandThatWasAtWorkIsStoppedButOneThatJoinsLaterMayCleanUp() {
        order(false);
        Strand second = run.join();
        assertThat(hook()).isEqualTo(ERROR);
        second.leave();

        assertThat(hook()).isEqualTo(ERROR);
        Strand later = run.join();
        assertThat(hook()).isEqualTo(PASSED);
        later.leave();
    }

    @Override
    public boolean handedOff() {
        return false;
    }

    @Override
    public boolean idempotent() {
        return false;
    }

    private static final class Initialised {
        static final String OUTCOME = checkpoint();
    }
}
