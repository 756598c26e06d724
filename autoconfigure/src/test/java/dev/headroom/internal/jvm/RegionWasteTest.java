package dev.headroom.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.GcKind;
import org.junit.jupiter.api.Test;

class RegionWasteTest {

    private static final long MB = 1 << 20;
    private static final long MAX = 6 * MB;

    private String table = """
            |   0|0x00000000f0000000, 0x00000000f00c0000, 0x00000000f0100000| 75%| O|  |TAMS 0x00000000f0000000| Untracked
            |   1|0x00000000f0100000, 0x00000000f01c0000, 0x00000000f0200000| 75%| O|  |TAMS 0x00000000f0100000| Untracked
            |   2|0x00000000f0200000, 0x00000000f0300000, 0x00000000f0300000|100%| O|  |TAMS 0x00000000f0200000| Untracked
            |   3|0x00000000f0300000, 0x00000000f0400000, 0x00000000f0400000|100%|HS|  |TAMS 0x00000000f0300000| Untracked
            |   4|0x00000000f0400000, 0x00000000f0400000, 0x00000000f0500000|  0%| F|  |TAMS 0x00000000f0400000| Untracked
            |   5|0x00000000f0500000, 0x00000000f0540000, 0x00000000f0600000| 25%| E|  |TAMS 0x00000000f0500000| Complete
            """;

    private int commands;

    private final RegionWaste waste = new RegionWaste(() -> {
        commands++;
        return table;
    });

    private long after(GcKind kind, long used) {
        return waste.update(new GcEvent(kind, used, 0), MAX);
    }

    @Test
    void onlyTheEndsOfOldRegionsAreWaste() {
        assertThat(after(GcKind.FULL, 4 * MB)).isEqualTo(MB / 2);
    }

    @Test
    void theFigureStandsUntilTheNextFullCollection() {
        after(GcKind.FULL, 4 * MB);
        table = table.substring(table.indexOf('\n'));

        assertThat(waste.update(GcEvent.NONE, MAX)).isEqualTo(MB / 2);
        assertThat(after(GcKind.PARTIAL, 5 * MB)).isEqualTo(MB / 2);
        assertThat(after(GcKind.SOFT, 4 * MB)).isEqualTo(MB / 4);
    }

    @Test
    void anyCollectionThatLeavesHalfOfTheHeapFreeEndsItWithoutACommand() {
        after(GcKind.FULL, 4 * MB);

        assertThat(after(GcKind.PARTIAL, 2 * MB)).isZero();
        assertThat(after(GcKind.FULL, 2 * MB)).isZero();
        assertThat(commands).isOne();
    }

    @Test
    void outputWithNoTableShowsNoWaste() {
        table = "Heap: unknown";

        assertThat(after(GcKind.FULL, 4 * MB)).isZero();
    }
}
