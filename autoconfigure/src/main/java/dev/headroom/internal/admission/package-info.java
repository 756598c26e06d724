/**
 * The request path: admits a request, has it wait or refuses it, by the latest {@link
 * dev.headroom.internal.admission.Plan}. It learns nothing, and hands each ticket to the sampler through one queue.
 * Plain Java. Start at {@link dev.headroom.internal.admission.Admission}.
 */
@NullMarked
package dev.headroom.internal.admission;

import org.jspecify.annotations.NullMarked;
