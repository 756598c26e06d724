/** The limits that the user sets, and each kind of memory that they apply to. Plain Java. */
@NullMarked
package dev.headroom.internal.limit;

import org.jspecify.annotations.NullMarked;
