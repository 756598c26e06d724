/**
 * All learning: turns readings and tickets into a plan for the request path. One thread runs it, and it is plain Java
 * that takes its time from the readings, so that a simulation can drive it. Sizes are bytes and times are nanoseconds.
 * It follows docs/how-it-decides.md. Start at {@link dev.headroom.internal.sampler.Sampler}.
 */
@NullMarked
package dev.headroom.internal.sampler;

import org.jspecify.annotations.NullMarked;
