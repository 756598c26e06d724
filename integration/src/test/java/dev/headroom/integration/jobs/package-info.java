/** Listeners on real brokers, Spring Batch's chunks, and the loads of work that is no request. */
@NullMarked
package dev.headroom.integration.jobs;

import org.jspecify.annotations.NullMarked;
