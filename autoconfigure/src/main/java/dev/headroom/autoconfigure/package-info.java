/** Wiring. */
@NullMarked
package dev.headroom.autoconfigure;

import org.jspecify.annotations.NullMarked;
