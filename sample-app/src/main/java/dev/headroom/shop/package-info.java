/** A small shop. It has no code for Headroom: the starter is all that it takes. */
@NullMarked
package dev.headroom.shop;

import org.jspecify.annotations.NullMarked;
