package dev.headroom.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.Deflater;
import org.junit.jupiter.api.Test;

class GcLockerTest {

    private static final String G1 = "G1 Young Generation, G1 Old Generation";
    private static final String SERIAL = "Copy, MarkSweepCompact";

    @Test
    void isBusyWhileAThreadCompressesOnAJvmThatCannotCollectMeanwhile() throws InterruptedException {
        GcLocker locker = new GcLocker(SERIAL, 17);
        Thread compressor = new Thread(GcLockerTest::compress);
        compressor.start();
        try {
            await().until(locker::busy);

            assertThat(new GcLocker(SERIAL, 25).busy()).isFalse();
            await().until(new GcLocker(G1, 21)::busy);
            assertThat(new GcLocker(G1, 22).busy()).isFalse();
        } finally {
            compressor.interrupt();
            compressor.join();
        }
        await().until(() -> !locker.busy());
    }

    @Test
    void aDroppedCollectionIsAskedForAgainButNotForEver() {
        AtomicInteger asked = new AtomicInteger();

        assertThat(GcLocker.insist(() -> asked.incrementAndGet() == 3)).isTrue();
        assertThat(asked).hasValue(3);
        assertThat(GcLocker.insist(() -> false)).isFalse();
    }

    private static void compress() {
        byte[] input = new byte[1 << 18];
        byte[] output = new byte[2 * input.length];
        new Random(1).nextBytes(input);
        Deflater deflater = new Deflater();
        while (!Thread.currentThread().isInterrupted()) {
            deflater.setInput(input);
            deflater.deflate(output);
        }
        deflater.end();
    }
}
