/** What an operator sees: health, the endpoint and meters. */
@NullMarked
package dev.headroom.internal.actuate;

import org.jspecify.annotations.NullMarked;
