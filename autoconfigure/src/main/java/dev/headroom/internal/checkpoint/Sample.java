package dev.headroom.internal.checkpoint;

/** What an operator may see of one request when samples are switched on. Each text is bounded, and may be empty. */
public record Sample(String path, String caller, String traceId) {}
