/**
 * Learns what a kind of work costs, from what it allocates and what garbage collections find. Sizes are in bytes and
 * times in nanoseconds. Apart from {@link dev.headroom.internal.cost.AllocationMeter}, only the sampler's thread uses
 * these classes. Start at {@link dev.headroom.internal.cost.CostModel}.
 */
@NullMarked
package dev.headroom.internal.cost;

import org.jspecify.annotations.NullMarked;
