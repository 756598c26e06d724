/** Runs loads against forked servers on loopback, and reports what happened. */
@NullMarked
package dev.headroom.benchmarks;

import org.jspecify.annotations.NullMarked;
