package dev.headroom.internal.servlet;

import dev.headroom.internal.checkpoint.Sample;
import dev.headroom.internal.limiter.Origin;
import dev.headroom.internal.limiter.Permit;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the limiter what a request asks for and who asks, and with samples on, what an operator may see of that. */
public final class Origins {

    private static final long FNV_PRIME = 0x100000001b3L;

    /** It differs between instances, so that two callers whose hashes collide do not do so everywhere. */
    private final long seed = ThreadLocalRandom.current().nextLong();

    private final Callers callers;
    private final boolean samples;
    private final Consumer<Permit> refusals;

    /** @param refusals is told of each refused request while samples are on */
    public Origins(Callers callers, boolean samples, Consumer<Permit> refusals) {
        this.callers = callers;
        this.samples = samples;
        this.refusals = refusals;
    }

    Origin of(HttpServletRequest request) {
        return samples ? new Sampled(request) : new Unsampled(request);
    }

    /** Notes a refusal. */
    void answered(Permit permit) {
        if (samples) {
            refusals.accept(permit);
        }
    }

    private long hashUrl(String uri, @Nullable String query) {
        return mix(hash(hash(seed, uri) * FNV_PRIME, query == null ? "" : query));
    }

    private long hashCaller(Callers.Caller caller) {
        return mix(hash(caller.secret() ? ~seed : seed, caller.name()));
    }

    /** This is FNV-1a. */
    private static long hash(long start, String text) {
        long hash = start;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * FNV_PRIME;
        }
        return hash;
    }

    /** FNV's low bits depend only on the low bits of the text, so the high ones are folded in. */
    private static long mix(long hash) {
        return hash ^ (hash >>> Integer.SIZE);
    }

    /** Reads the request only when asked, which a cheap one never is. */
    private final class Unsampled implements Origin {

        private final HttpServletRequest request;

        Unsampled(HttpServletRequest request) {
            this.request = request;
        }

        @Override
        public long url() {
            return hashUrl(request.getRequestURI(), request.getQueryString());
        }

        @Override
        public long caller() {
            return hashCaller(callers.of(request));
        }

        @Override
        public @Nullable Sample sample() {
            return null;
        }
    }

    /** Takes its texts at once, because the server reuses the request, and formats them only if they are to be shown. */
    private final class Sampled implements Origin {

        private final String method;
        private final String uri;
        private final @Nullable String query;
        private final Callers.Caller caller;
        private final String traceId;

        // A race needs no lock: a sample is immutable, and both threads make the same one.
        private @Nullable Sample sample;

        Sampled(HttpServletRequest request) {
            this.method = request.getMethod();
            this.uri = request.getRequestURI();
            this.query = request.getQueryString();
            this.caller = callers.of(request);
            this.traceId = TraceIds.of(request);
        }

        @Override
        public long url() {
            return hashUrl(uri, query);
        }

        @Override
        public long caller() {
            return hashCaller(caller);
        }

        @Override
        public Sample sample() {
            Sample made = sample;
            if (made == null) {
                made = new Sample(SampleText.path(method, uri, query), SampleText.caller(caller), traceId);
                sample = made;
            }
            return made;
        }
    }
}
