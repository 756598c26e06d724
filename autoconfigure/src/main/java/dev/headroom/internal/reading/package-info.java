/** Immutable readings and the contracts for taking them. Plain Java, so that a simulation can stand in for a JVM. */
@NullMarked
package dev.headroom.internal.reading;

import org.jspecify.annotations.NullMarked;
