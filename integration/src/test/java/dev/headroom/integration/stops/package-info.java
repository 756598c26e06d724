/** Stops in real libraries: at each checkpoint of a small call, and for a request that would fill a small heap. */
@NullMarked
package dev.headroom.integration.stops;

import org.jspecify.annotations.NullMarked;
