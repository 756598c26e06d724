/** The service under load. It knows nothing of Headroom. */
@NullMarked
package dev.headroom.benchmarks.app;

import org.jspecify.annotations.NullMarked;
