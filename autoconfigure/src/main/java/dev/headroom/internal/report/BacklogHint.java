package dev.headroom.internal.report;

/** Names the setting that bounds what a broker's client buffers by itself, for growth that no route explains. */
public record BacklogHint(String sentence) {}
