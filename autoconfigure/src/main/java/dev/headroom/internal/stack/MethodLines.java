package dev.headroom.internal.stack;

import java.util.BitSet;

/**
 * The lines of one method on which it makes calls. A class without line numbers has all of them on line 0.
 *
 * @param locked those inside a {@code synchronized} block, or a {@code try} whose {@code finally} unlocks
 * @param cleanUp those of catch and finally blocks
 */
record MethodLines(boolean synchronizedMethod, BitSet locked, BitSet cleanUp) {}
