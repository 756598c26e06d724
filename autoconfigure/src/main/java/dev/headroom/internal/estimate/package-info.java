/**
 * Estimates what requests hold and what rests, from allocation and from what collections leave. Plain arithmetic, run
 * by the sampler's thread alone. Sizes are bytes and times are nanoseconds.
 */
@NullMarked
package dev.headroom.internal.estimate;

import org.jspecify.annotations.NullMarked;
