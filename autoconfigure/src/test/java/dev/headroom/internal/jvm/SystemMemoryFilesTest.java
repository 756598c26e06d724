package dev.headroom.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.reading.SystemMemory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SystemMemoryFilesTest {

    private static final String V2 = "sys/fs/cgroup/";
    private static final String V1 = "sys/fs/cgroup/memory/";
    private static final SystemMemory HOST = new SystemMemory(false, 8_192_000, 2_048_000);

    @TempDir
    Path root;

    private void write(String file, Object text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text + "\n");
    }

    private SystemMemoryFiles linux(String cgroup, String mount) throws IOException {
        write("proc/meminfo", "MemTotal:  8000 kB\nMemFree:  10 kB\nMemAvailable:  6000 kB");
        write("proc/self/cgroup", cgroup);
        write("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mount);
        return new SystemMemoryFiles(root);
    }

    private SystemMemoryFiles v2(String path) throws IOException {
        return linux("0::" + path, "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw");
    }

    private SystemMemoryFiles v1() throws IOException {
        return linux(
                "4:memory:/docker/abc\n0::/",
                "31 22 0:27 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory");
    }

    private void v2Group(String folder, Object max, long current, String stat) throws IOException {
        write(V2 + folder + "memory.max", max);
        write(V2 + folder + "memory.current", current);
        write(V2 + folder + "memory.stat", stat);
    }

    @Test
    void pageCacheActiveOrInactiveDoesNotCount() throws IOException {
        v2Group("", 1000, 970, "anon 200\nfile 750\nactive_file 400\ninactive_file 350\nslab_reclaimable 10");
        assertThat(v2("/").read()).isEqualTo(new SystemMemory(true, 1000, 210));
    }

    @Test
    void sharedMemoryCounts() throws IOException {
        v2Group("", 1000, 970, "anon 200\nfile 770\nshmem 760\nactive_file 5\ninactive_file 5");
        assertThat(v2("/").read().used()).isEqualTo(960);
    }

    @Test
    void theTightestVisibleLimitAppliesAndIsReadAgain() throws IOException {
        v2Group("pod/", 1000, 900, "anon 900");
        v2Group("pod/app/", "max", 300, "anon 300");
        SystemMemoryFiles files = v2("/pod/app");
        assertThat(files.read()).isEqualTo(new SystemMemory(true, 1000, 900));

        write(V2 + "pod/app/memory.max", 320);
        assertThat(files.read()).isEqualTo(new SystemMemory(true, 320, 300));
    }

    @ParameterizedTest
    @ValueSource(strings = {"max", "9223372036854771712", "18446744073709551615", "", "garbled", "999999999999"})
    void noUsableLimitLeavesTheHost(String limit) throws IOException {
        v2Group("", limit, 970, "anon 970");
        assertThat(v2("/").read()).isEqualTo(HOST);
    }

    @Test
    void anUnreadableFileLeavesTheHost() throws IOException {
        Files.createDirectories(root.resolve(V2 + "memory.max"));
        assertThat(v2("/").read()).isEqualTo(HOST);
    }

    @Test
    void versionOneIsReadFromItsOwnMountAndReportsAHiddenParent() throws IOException {
        write(V1 + "memory.limit_in_bytes", 1000);
        write(V1 + "memory.usage_in_bytes", 970);
        write(V1 + "memory.stat", "hierarchical_memory_limit 980\ntotal_active_file 400\ntotal_inactive_file 300");
        assertThat(v1().read()).isEqualTo(new SystemMemory(true, 980, 270));

        write(V1 + "memory.limit_in_bytes", 9223372036854771712L);
        assertThat(v1().read()).isEqualTo(new SystemMemory(true, 980, 270));
    }

    @Test
    void theKernelsCachesDoNotCountInVersionOne() throws IOException {
        write(V1 + "memory.limit_in_bytes", 1000);
        write(V1 + "memory.usage_in_bytes", 970);
        write(V1 + "memory.kmem.usage_in_bytes", 700);
        write(V1 + "memory.stat", "total_active_file 20");

        assertThat(v1().read()).isEqualTo(new SystemMemory(true, 1000, 250));
    }

    @ParameterizedTest
    @ValueSource(longs = {8_192_000, 8_192_500})
    void aLimitThatLxcfsShowsAsTheHostsSizeIsStillAContainer(long limit) throws IOException {
        v2Group("", limit, 970, "anon 970");

        assertThat(v2("/").read()).isEqualTo(new SystemMemory(true, limit, 970));
    }

    @Test
    void aSystemWithoutTheseFilesReportsNothing() {
        assertThat(new SystemMemoryFiles(root).read()).isNull();
    }
}
