/**
 * Takes each reading through the other packages of the core, in order. It is plain Java that takes its time from the
 * readings, so that a simulation can drive it. Start at {@link dev.headroom.internal.sampler.Sampler}.
 */
@NullMarked
package dev.headroom.internal.sampler;

import org.jspecify.annotations.NullMarked;
