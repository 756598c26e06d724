/** Internal, like every package below it: these types may change in any release. */
@NullMarked
package dev.headroom.internal;

import org.jspecify.annotations.NullMarked;
