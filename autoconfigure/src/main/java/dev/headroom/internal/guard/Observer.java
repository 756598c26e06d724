package dev.headroom.internal.guard;

import dev.headroom.internal.sampler.Snapshot;

/** Is given each snapshot on the sampler's thread, and must not block it. */
public interface Observer {

    void accept(Snapshot snapshot);
}
