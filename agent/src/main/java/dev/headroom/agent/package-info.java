/** The agent. Nothing here is API: the starter loads it, or the JVM does for {@code -javaagent}. */
@NullMarked
package dev.headroom.agent;

import org.jspecify.annotations.NullMarked;
