/**
 * Reads a thread's stack, to tell whether a stop may be thrown there. Code that is not known to survive one is taken not
 * to. Start at {@link dev.headroom.internal.stack.Stacks}.
 */
@NullMarked
package dev.headroom.internal.stack;

import org.jspecify.annotations.NullMarked;
