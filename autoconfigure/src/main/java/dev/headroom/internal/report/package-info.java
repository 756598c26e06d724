/** What an operator is told: the state, the suspects, the history, warnings and the log. It decides nothing. */
@NullMarked
package dev.headroom.internal.report;

import org.jspecify.annotations.NullMarked;
