/** Helps an operator to see why. It reads snapshots and has no say in admission. */
@NullMarked
package dev.headroom.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
