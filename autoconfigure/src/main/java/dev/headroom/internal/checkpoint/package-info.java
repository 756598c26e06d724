/**
 * Where a running request can be paused or stopped. All of it runs on the request's own thread, and does as the sampler
 * has decided. Plain Java. Start at {@link dev.headroom.internal.checkpoint.Checkpoint}.
 */
@NullMarked
package dev.headroom.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
