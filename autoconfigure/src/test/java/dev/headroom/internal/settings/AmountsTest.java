package dev.headroom.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmountsTest {

    private static final long TOTAL = 4096L << 20;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            15%      | 614.4
            15 %     | 614.4
            15\u00a0%| 614.4
            12,5%    | 512
            0.15     | 614.4
            0,125    | 512
            .5       | 2048
            0        | 0
            64MB     | 64
            64 mb    | 64
            64Mi     | 64
            64MiB    | 64
            64m      | 64
            1.5GB    | 1536
            1,5 G    | 1536
            2048k    | 2
            1048576B | 1
            """)
    void aShareOrSizeIsReadAsPeopleTypeIt(String text, double megabytes) {
        assertThat(Amounts.parse("key", text, TOTAL, "the heap").of(TOTAL)).isEqualTo((long) (megabytes * (1 << 20)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            15       | has no unit
            1        | has no unit
            150%     | is not below 100%
            -5%      | is negative
            -64MB    | is negative
            5GB      | is not below the size of the heap
            1,000MB  | has a comma that could mark thousands or decimals
            lots     | is neither a share nor a size
            ''       | is neither a share nor a size
            """)
    void aBadValueIsNamedWithItsKeyAndWhatIsAllowed(String text, String rule) {
        assertThatThrownBy(() -> Amounts.parse("headroom.heap.min-free", text, TOTAL, "the heap"))
                .hasMessageStartingWith("headroom.heap.min-free is '" + text + "', which " + rule + ".")
                .hasMessageContaining("below 4096 MB");
    }
}
