package dev.headroom.internal.limiter;

/**
 * Where a waiter stands.
 *
 * @param waited in nanoseconds
 * @param ahead the waiters ahead of it
 * @param aheadOfShape those of them that have its shape
 * @param favoured whether a waiter of its shape comes from a URL or a caller that has more in flight or waiting
 */
record Position(long waited, int ahead, int aheadOfShape, boolean favoured) {}
