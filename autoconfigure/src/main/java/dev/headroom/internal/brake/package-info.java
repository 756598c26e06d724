/**
 * Decides which running requests pause near the end of the heap, and which one is stopped. The checkpoints carry that out.
 * Start at {@link dev.headroom.internal.brake.Brake}.
 */
@NullMarked
package dev.headroom.internal.brake;

import org.jspecify.annotations.NullMarked;
