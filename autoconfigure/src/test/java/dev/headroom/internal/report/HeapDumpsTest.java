package dev.headroom.internal.report;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.jvm.Hotspot;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.sampler.Sampler;
import dev.headroom.testing.FakeReadings;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class HeapDumpsTest {

    @TempDir
    Path folder;

    private long now;

    private final FakeReadings readings = new FakeReadings(() -> now);
    private final Sampler sampler =
            new Sampler(readings, new Limiter(readings, () -> now, () -> {}), new Checkpoints(() -> {}), 200);
    private final History history = new History(Clock.systemUTC());

    private void pass(int seconds, Observer observer) {
        for (int i = 0; i < seconds; i++) {
            now += 1_000_000_000;
            Snapshot snapshot = sampler.sample(readings.read(), FakeReadings.defaults());
            history.accept(snapshot);
            observer.accept(snapshot);
        }
    }

    private static void small(Path file) throws IOException {
        Files.writeString(file, "dump");
        LockSupport.parkNanos(2_000_000);
    }

    @Test
    void aDumpFollowsLastingRefusalOffTheSamplersThreadAndKeepsItsInterval() {
        List<String> threads = new CopyOnWriteArrayList<>();
        DumpFolder dumps = new DumpFolder(folder, 5, file -> {
            small(file);
            threads.add(Thread.currentThread().getName());
        });
        readings.live = 900 * MB;
        try (HeapDumps observer = new HeapDumps(history, dumps, Duration.ofMinutes(1), Duration.ofMinutes(10))) {
            pass(55, observer);
            assertThat(folder).isEmptyDirectory();
            pass(900, observer);
            await().until(() -> threads.size() == 2);
        }
        assertThat(threads).containsExactly("headroom-dump", "headroom-dump");
    }

    @Test
    void failedDumpsAreOneWarningAndLeaveNothing(CapturedOutput output) {
        AtomicInteger tries = new AtomicInteger();
        DumpFolder dumps = new DumpFolder(folder, 5, file -> {
            small(file);
            tries.incrementAndGet();
            throw new IOException("disk fault");
        });
        readings.live = 900 * MB;
        try (HeapDumps observer = new HeapDumps(history, dumps, Duration.ZERO, Duration.ofSeconds(10))) {
            pass(30, observer);
            await().until(() -> tries.get() == 3);
        }
        assertThat(output.getAll()).containsOnlyOnce("disk fault");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    @org.junit.jupiter.api.condition.DisabledOnOs(org.junit.jupiter.api.condition.OS.WINDOWS)
    void aRealDumpIsReadableByItsOwnerAlone() throws IOException {
        Path file = new DumpFolder(folder.resolve("dumps"), 1, Hotspot::dumpHeap).write(MB);

        try (InputStream dump = Files.newInputStream(file)) {
            assertThat(dump.readNBytes(12)).asString().isEqualTo("JAVA PROFILE");
        }
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void onlyItsOwnDumpsAreDeleted() throws IOException {
        Path earlier = Files.writeString(folder.resolve("headroom-20200101-000000-000-1.hprof"), "theirs");
        Path other = Files.writeString(folder.resolve("java_pid1.hprof"), "theirs");
        DumpFolder dumps = new DumpFolder(folder, 2, HeapDumpsTest::small);
        dumps.write(MB);
        Path latest = dumps.write(MB);

        assertThat(folder.toFile().listFiles()).extracting(File::toPath).containsOnly(earlier, other, latest);
        assertThatThrownBy(() -> new DumpFolder(folder, 2, HeapDumpsTest::small).write(MB))
                .hasMessageContaining("2 dumps of other runs");
    }

    @Test
    void aDumpThatIsStillBeingWrittenStaysAndCounts() throws IOException {
        DumpFolder neighbour = new DumpFolder(folder, 1, HeapDumpsTest::small);

        new DumpFolder(folder, 1, partial -> {
                    small(partial);
                    assertThatThrownBy(() -> neighbour.write(MB)).hasMessageContaining("1 dumps");
                    assertThat(partial).exists();
                })
                .write(MB);
    }

    @Test
    void whatAKilledProcessHadWrittenIsRemovedAndNothingElse() throws IOException {
        Path scratch = Files.createDirectory(folder.resolve(".headroom-123"));
        Files.createFile(scratch.resolve("headroom-lock"));
        Files.writeString(scratch.resolve("headroom-20200101-000000-000-1.hprof"), "secret");
        Files.writeString(scratch.resolve("headroom-20200101-000000-000-1.hprof.p0"), "secret");
        Path finished = Files.writeString(folder.resolve("headroom-20200101-000000-000-2.hprof"), "theirs");
        Path notes = Files.createDirectory(folder.resolve(".headroom-notes"));

        new DumpFolder(folder, 1, HeapDumpsTest::small).removeUnfinished();

        assertThat(folder.toFile().listFiles()).extracting(File::toPath).containsOnly(finished, notes);
    }

    @Test
    void tooLittleDiskMeansNoDump() {
        assertThatThrownBy(() -> new DumpFolder(folder, 1, HeapDumpsTest::small).write(Long.MAX_VALUE / 4))
                .hasMessageContaining("free, and a dump may need");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void historyStaysWithinItsSize() {
        for (int i = 0; i < 200; i++) {
            readings.live = (i % 2 == 0 ? 900 : 100) * MB;
            pass(4, snapshot -> {});
        }
        assertThat(history.points()).hasSize(History.POINTS);
        assertThat(history.changes()).hasSize(History.CHANGES);
    }
}
