package dev.headroom.internal.limiter;

import dev.headroom.internal.checkpoint.Sample;
import org.jspecify.annotations.Nullable;

/** What a request asks for, and who asks. The hashes are read on the request's own thread, and never on the short path. */
public interface Origin {

    /** That of work which no client has sent. */
    Origin NONE = new Fixed(0, 0, null);

    /** Returns a hash of the path and the query. */
    long url();

    /** Returns a hash of what tells the caller from others. */
    long caller();

    /** Returns null unless samples are switched on. Any thread may call this, even after the request has ended. */
    @Nullable
    Sample sample();

    /** An origin whose values are known already. */
    record Fixed(long url, long caller, @Nullable Sample sample) implements Origin {}
}
