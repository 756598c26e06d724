/**
 * Admits work, has it wait or refuses it. It learns nothing: the sampler gives it the {@link
 * dev.headroom.internal.limiter.Capacity} and each shape's price. Start at {@link
 * dev.headroom.internal.limiter.Limiter}. The policy is in {@code AdmissionRule} and {@code RefusalRule}.
 */
@NullMarked
package dev.headroom.internal.limiter;

import org.jspecify.annotations.NullMarked;
