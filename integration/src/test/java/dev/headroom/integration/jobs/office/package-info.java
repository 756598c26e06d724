/** An application with heavy background work, which knows nothing of Headroom. {@code JobLoadsIT} runs it on a small heap. */
@NullMarked
package dev.headroom.integration.jobs.office;

import org.jspecify.annotations.NullMarked;
