package dev.headroom.internal.jobs;

import dev.headroom.internal.limiter.CurrentWork;
import dev.headroom.internal.limiter.Permit;
import org.jspecify.annotations.Nullable;
import org.springframework.batch.core.step.FatalStepExecutionException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;

/**
 * A step's view of its transaction manager, in which each transaction is a job. Every kind of step begins one for each
 * chunk, and no listener of Spring Batch is called before that, so this is where a chunk can wait without a connection.
 */
final class ChunkTransactions implements PlatformTransactionManager {

    private final PlatformTransactionManager delegate;
    private final Jobs jobs;
    private final JobType type;
    private final Runnable afterStop;

    /** A step may run chunks on several threads, but each begins and ends on one. */
    private final ThreadLocal<@Nullable Job> chunk = new ThreadLocal<>();

    ChunkTransactions(PlatformTransactionManager delegate, Jobs jobs, JobType type, Runnable afterStop) {
        this.delegate = delegate;
        this.jobs = jobs;
        this.type = type;
        this.afterStop = afterStop;
    }

    /** Returns whether this thread's work has been stopped. That is the chunk, or the guarded work that launched its job. */
    static boolean stopped() {
        Permit work = CurrentWork.get();
        return work != null && work.stopped();
    }

    @Override
    public TransactionStatus getTransaction(@Nullable TransactionDefinition definition) {
        chunk.set(jobs.start(type, 0, Jobs.NO_KEEP_ALIVE));
        try {
            return delegate.getTransaction(definition);
        } catch (RuntimeException | Error failure) {
            endChunk();
            throw failure;
        }
    }

    @Override
    public void commit(TransactionStatus status) {
        if (stopped()) {
            // The reader, processor or writer has swallowed the stop, so the chunk is incomplete.
            rollback(status);
            return;
        }
        try {
            delegate.commit(status);
        } finally {
            endChunk();
        }
    }

    @Override
    public void rollback(TransactionStatus status) {
        try {
            delegate.rollback(status);
        } finally {
            endChunk();
        }
    }

    /** Ends the job. If it was stopped, fails the step with the exception that no step retries or skips. */
    private void endChunk() {
        Job job = chunk.get();
        if (job == null) {
            return;
        }
        Permit work = CurrentWork.get();
        chunk.remove();
        job.end();
        if (work != null && work.stopped()) {
            afterStop.run();
            throw new FatalStepExecutionException(
                    "Headroom has stopped a chunk that would have run the heap out of memory."
                            + " Restart the job when there is room, or with smaller chunks.",
                    Job.failureOf(work));
        }
    }
}
