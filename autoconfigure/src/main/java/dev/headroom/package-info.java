/** The Java API. Inject {@link dev.headroom.Headroom} to read the state or to reserve memory. */
@NullMarked
package dev.headroom;

import org.jspecify.annotations.NullMarked;
