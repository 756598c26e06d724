/** Runs admission in a live JVM: the sampler's thread, the Java API, and the log. */
@NullMarked
package dev.headroom.internal.guard;

import org.jspecify.annotations.NullMarked;
