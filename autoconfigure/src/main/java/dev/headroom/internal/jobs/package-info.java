/**
 * Guards work that is no request: scheduled and asynchronous methods, tasks, listeners and batch chunks. Each adapter finds
 * the work, and {@link dev.headroom.internal.jobs.Jobs} takes it through the same limiter and checkpoints as a request.
 */
@NullMarked
package dev.headroom.internal.jobs;

import org.jspecify.annotations.NullMarked;
