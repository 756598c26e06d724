package dev.headroom.internal.checkpoint;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints themselves. While memory is ample each is one read of a flag. They are static because the code that
 * calls them has no context, and each finds its request by its thread.
 */
public final class Checkpoint {

    /** An allocation of this many bytes or more is checked even while memory is ample. */
    static final long LARGE = 1 << 20;

    private static final ThreadLocal<@Nullable Strand> CURRENT = new ThreadLocal<>();

    private static volatile boolean armed;

    // Guarded by the class.
    private static int alarms;
    private static int agentUsers;
    private static @Nullable LongConsumer agent;

    private Checkpoint() {}

    public static void pass() {
        before(0);
    }

    /** A checkpoint before so many bytes are allocated. */
    public static void before(long bytes) {
        if (armed || bytes >= LARGE) {
            Strand strand = CURRENT.get();
            if (strand != null) {
                strand.check(Source.CALL, bytes, null);
            }
        }
    }

    /** A checkpoint before a read of the request's body. Returns whether that read must fail, in place of a throw here. */
    public static boolean beforeRead(long bytes) {
        Strand strand = armed || bytes >= LARGE ? CURRENT.get() : null;
        return strand != null && strand.check(Source.BODY, bytes, null);
    }

    /**
     * A checkpoint that the agent has put into the JDK.
     *
     * @param socket the connection that is about to be read, if that is what happens
     */
    public static void hooked(@Nullable AutoCloseable socket, long bytes) {
        Strand strand = CURRENT.get();
        if (strand != null) {
            strand.check(socket == null ? Source.AGENT : Source.SOCKET, bytes, socket);
        }
    }

    /** Tells that a transaction has begun on this thread. After a stop, only one that clean-up begins may commit. */
    public static void began(Object transaction) {
        Strand strand = CURRENT.get();
        if (strand != null) {
            strand.began(transaction);
        }
    }

    /**
     * Tells that a transaction is about to commit, and vetoes that by a throw if the work is stopped.
     *
     * @param writing whether it may have written something
     */
    public static void committing(Object transaction, boolean writing) {
        Strand strand = CURRENT.get();
        if (strand != null) {
            strand.committing(transaction, writing);
        }
    }

    /** Returns the request that this thread works for, if it can be stopped. */
    public static @Nullable Run current() {
        Strand strand = CURRENT.get();
        return strand == null ? null : strand.run();
    }

    static @Nullable Strand strand() {
        return CURRENT.get();
    }

    static void strand(@Nullable Strand strand) {
        CURRENT.set(strand);
    }

    /** Raises or withdraws one alarm. The flag is set while any stands. */
    static synchronized void alarm(boolean raised) {
        alarms += raised ? 1 : -1;
        armed = alarms > 0;
        tellAgent();
    }

    /** @param threshold is told the least allocation that the agent should report, or the largest long for none */
    public static synchronized void connect(LongConsumer threshold) {
        agent = agentUsers++ == 0 ? threshold : agent;
        tellAgent();
    }

    /** Once every context has called this, the agent no longer refers to these classes. */
    public static synchronized void disconnect() {
        agentUsers--;
        tellAgent();
    }

    private static void tellAgent() {
        if (agent != null) {
            agent.accept(agentUsers == 0 ? Long.MAX_VALUE : armed ? 0 : LARGE);
        }
    }
}
