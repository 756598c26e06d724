package dev.headroom.internal.report;

/** Is given the snapshots in order, on one thread that all observers share. It misses some if that falls far behind. */
public interface Observer {

    void accept(Snapshot snapshot);
}
