package dev.headroom.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.jvm.Filler.Link;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FillerTest {

    @Test
    void theLastChunksOnAnOldZgcAreChainsThatWeighAsMuchAsAnArray() {
        Link chain = (Link) new Filler("ZGC Cycles, ZGC Pauses", 17).chunk(2 << 20);

        long links = Stream.iterate(chain, Objects::nonNull, Link::next).count();
        assertThat(24 * links).isBetween((long) Filler.CHUNK, Filler.CHUNK + 24L);
    }

    @ParameterizedTest
    @CsvSource({"ZGC Cycles, 17, 64", "ZGC Cycles, 21, 2", "G1 Young Generation, 17, 2"})
    void anyOtherChunkIsOneArray(String collectors, int jdk, long freeMb) {
        assertThat((byte[]) new Filler(collectors, jdk).chunk(freeMb << 20)).hasSize(Filler.CHUNK);
    }
}
