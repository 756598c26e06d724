/**
 * The memory that rests in the heap, the limits on it, and when to ask for a garbage collection. Sizes are in bytes and
 * times in nanoseconds. Start at {@link dev.headroom.internal.heap.RestingMemory}.
 */
@NullMarked
package dev.headroom.internal.heap;

import org.jspecify.annotations.NullMarked;
