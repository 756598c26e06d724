/**
 * Decides whether a request is admitted, waits or is refused. Plain Java that takes readings and a clock, so that a
 * simulation can drive it. Start at {@link dev.headroom.internal.admission.Admission}.
 */
@NullMarked
package dev.headroom.internal.admission;

import org.jspecify.annotations.NullMarked;
