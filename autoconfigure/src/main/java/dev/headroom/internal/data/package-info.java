/** Checkpoints in Hibernate, and the veto on a stopped request's commits. Each class loads only with its library. */
@NullMarked
package dev.headroom.internal.data;

import org.jspecify.annotations.NullMarked;
