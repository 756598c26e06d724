/** A shop made of real libraries, written as such shops are. It knows nothing of Headroom. */
@NullMarked
package dev.headroom.benchmarks.real;

import org.jspecify.annotations.NullMarked;
