/** A service that keeps rows in a database, and whose requests can be made to stop at any checkpoint. */
@NullMarked
package dev.headroom.benchmarks.ledger;

import org.jspecify.annotations.NullMarked;
