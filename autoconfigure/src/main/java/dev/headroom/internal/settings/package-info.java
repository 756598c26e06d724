/** Binds and checks the {@code headroom.*} keys. */
@NullMarked
package dev.headroom.internal.settings;

import org.jspecify.annotations.NullMarked;
