package dev.headroom.benchmarks;

import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.jvm.AgentLoader;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferInt;
import java.awt.image.DataBufferUShort;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The time of each method that the agent changes, with and without it, while memory is ample. Sizes are small. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 250, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
        value = 2,
        jvmArgs = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC"})
public class HookBenchmark {

    private static final int SIZE = 64;

    @Param({"false", "true"})
    public boolean agent;

    private final byte[] bytes = new byte[SIZE];

    @Setup
    public void load() throws IOException {
        if (agent) {
            URL[] jar = {Application.agent("headroom-agent").toUri().toURL()};
            try (URLClassLoader loader = new URLClassLoader(jar)) {
                Checkpoint.connect(
                        AgentLoader.connect(loader, Checkpoint::hooked).orElseThrow());
            }
        }
    }

    /** With the calls of {@code grow} that it takes. */
    @Benchmark
    @OperationsPerInvocation(SIZE)
    public List<Integer> arrayListAdd() {
        return fill(new ArrayList<>());
    }

    @Benchmark
    public List<Integer> arrayListGrow() {
        ArrayList<Integer> list = new ArrayList<>();
        list.ensureCapacity(bytes.length);
        return list;
    }

    @Benchmark
    @OperationsPerInvocation(SIZE)
    public List<Integer> linkedListAdd() {
        return fill(new LinkedList<>());
    }

    @Benchmark
    @OperationsPerInvocation(SIZE)
    public Map<Integer, Integer> hashMapPut() {
        return fill(new HashMap<>());
    }

    @Benchmark
    @OperationsPerInvocation(SIZE)
    public Map<Integer, Integer> treeMapPut() {
        return fill(new TreeMap<>());
    }

    @Benchmark
    public byte[] arraysCopyOf() {
        return Arrays.copyOf(bytes, 2 * bytes.length);
    }

    @Benchmark
    public byte[] arraysCopyOfRange() {
        return Arrays.copyOfRange(bytes, 1, bytes.length);
    }

    @Benchmark
    public byte[] inputStreamReadNBytes() throws IOException {
        return new PushbackInputStream(new ByteArrayInputStream(bytes)).readNBytes(bytes.length);
    }

    @Benchmark
    public ByteArrayOutputStream byteArrayOutputStream() {
        return new ByteArrayOutputStream(bytes.length);
    }

    @Benchmark
    public ByteBuffer byteBufferAllocate() {
        return ByteBuffer.allocate(bytes.length);
    }

    @Benchmark
    public DataBuffer dataBufferByte() {
        return new DataBufferByte(bytes.length);
    }

    @Benchmark
    public DataBuffer dataBufferUShort() {
        return new DataBufferUShort(bytes.length);
    }

    @Benchmark
    public DataBuffer dataBufferInt() {
        return new DataBufferInt(bytes.length);
    }

    @Benchmark
    public byte[] filesReadAllBytes(Outside outside) throws IOException {
        return Files.readAllBytes(outside.file);
    }

    /** With the write that it reads. */
    @Benchmark
    public int socketRead(Outside outside) throws IOException {
        outside.writing.getOutputStream().write(bytes);
        return outside.reading.getInputStream().readNBytes(bytes, 0, bytes.length);
    }

    private List<Integer> fill(List<Integer> list) {
        for (int i = 0; i < bytes.length; i++) {
            list.add(i);
        }
        return list;
    }

    private Map<Integer, Integer> fill(Map<Integer, Integer> map) {
        for (int i = 0; i < bytes.length; i++) {
            map.put(i, i);
        }
        return map;
    }

    /** A file, and both ends of a connection on loopback. */
    @State(Scope.Thread)
    public static class Outside {
        private final Path file;
        private final Socket writing;
        private final Socket reading;

        public Outside() {
            try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                file = Files.write(Files.createTempFile("hook", null), new byte[SIZE]);
                writing = new Socket(server.getInetAddress(), server.getLocalPort());
                writing.setTcpNoDelay(true);
                reading = server.accept();
            } catch (IOException ex) {
                throw new UncheckedIOException(ex);
            }
        }

        @TearDown
        public void close() throws IOException {
            writing.close();
            reading.close();
            Files.delete(file);
        }
    }
}
