package dev.headroom.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.Headroom;
import java.lang.ref.WeakReference;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;

/** The ways in which the agent gets into a JVM, each shown by a request that grows without end. */
@Tag("matrix")
class AgentIT {

    private static final Jvm G1 = Jvm.current("G1");
    private static final String OURS = "-javaagent:" + Application.agent("headroom-agent");
    private static final String THEIRS = "-javaagent:" + Application.agent("opentelemetry-javaagent");

    /** JDK 17 has no flag that forbids it. */
    private static final String UNLOADABLE = Runtime.version().feature() >= 21
            ? "-XX:-EnableDynamicAgentLoading"
            : "--limit-modules=java.se,jdk.unsupported";

    private static final String VIRTUAL = "-Dspring.threads.virtual.enabled=true";

    static Stream<Arguments> ways() {
        return Stream.of(
                way("on the class path", G1, Server.AGENT),
                way("at launch", G1, Server.HEADROOM, OURS),
                way("before OpenTelemetry", G1, Server.HEADROOM, OURS, THEIRS),
                way("after OpenTelemetry", G1, Server.HEADROOM, THEIRS, OURS),
                way("on the class path beside OpenTelemetry", G1, Server.AGENT, THEIRS),
                way("on virtual threads", new Jvm(21, "G1"), Server.AGENT, VIRTUAL),
                way("on virtual threads", new Jvm(25, "G1"), Server.AGENT, VIRTUAL));
    }

    private static Arguments way(String name, Jvm jvm, String guard, String... flags) {
        return Arguments.of(Named.of(name, List.of(flags)), jvm, guard);
    }

    private static Server start(Jvm jvm, String guard, List<String> flags) throws Exception {
        List<String> all = new ArrayList<>(flags);
        all.add("-XX:TieredStopAtLevel=1");
        Stream.of("traces", "metrics", "logs").forEach(signal -> all.add("-Dotel." + signal + ".exporter=none"));
        return new Server(jvm, guard, 256, all);
    }

    @ParameterizedTest
    @MethodSource("ways")
    void anEndlessRequestIsStoppedAndTheServiceLives(List<String> flags, Jvm jvm, String guard) throws Exception {
        try (Server server = start(jvm, guard, flags)) {
            assertThat(server.status("/endless")).as(server.log()).isEqualTo(503);

            assertThat(Driver.recovery(server, Application.SYNTHETIC)).isNotNaN();
            await().untilAsserted(() -> assertThat(server.log())
                    .contains("stopped a request of GET /endless", "LoadController.endless(LoadController.java:"));
        }
    }

    @Test
    void whereItCannotLoadOneLineSaysWhatToDoAndTheStarterCarriesOn() throws Exception {
        try (Server server = start(G1, Server.AGENT, List.of(UNLOADABLE))) {
            assertThat(server.status("/ping/1")).isEqualTo(200);
            assertThat(server.log().lines().filter(line -> line.contains("without its agent")))
                    .singleElement()
                    .asString()
                    .contains("-javaagent:headroom-agent.jar");
        }
    }

    @Test
    void aJvmThatWritesAClassCacheDoesNotLoadIt(@TempDir Path folder) throws Exception {
        try (Server server = start(G1, Server.AGENT, List.of("-XX:ArchiveClassesAtExit=" + folder.resolve("a.jsa")))) {
            assertThat(server.log()).contains("this JVM writes an AOT cache").doesNotContain("has put checkpoints");
        }
    }

    @Test
    void itsJarHasNoClassUnderAnothersName() throws Exception {
        try (JarFile jar = new JarFile(Application.agent("headroom-agent").toFile())) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith("dev/headroom/agent/"));
        }
    }

    @Test
    void anApplicationThatHasLoadedItLeavesNoClassLoaderBehind() throws Exception {
        List<WeakReference<ClassLoader>> loaders = List.of(deployAndRemove(), deployAndRemove());

        assertThat(Class.forName("java.util.function.HeadroomHook")).isNotNull();
        await().until(() -> {
            System.gc();
            return loaders.stream().allMatch(loader -> loader.refersTo(null));
        });
    }

    private static WeakReference<ClassLoader> deployAndRemove() throws Exception {
        URL[] jars = {
            jar(Headroom.class),
            jar(Log.class),
            jar(BeanFactoryPostProcessor.class),
            Application.agent("headroom-agent").toUri().toURL()
        };
        try (URLClassLoader loader = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader())) {
            Constructor<?> link = loader.loadClass("dev.headroom.autoconfigure.AgentLink")
                    .getDeclaredConstructor(ClassLoader.class, boolean.class);
            link.setAccessible(true);
            Thread thread = new Thread(() -> open(link, loader));
            thread.setContextClassLoader(loader);
            thread.start();
            thread.join();
            return new WeakReference<>(loader);
        }
    }

    private static void open(Constructor<?> link, ClassLoader loader) {
        try {
            ((AutoCloseable) link.newInstance(loader, true)).close();
        } catch (Exception ex) {
            throw new IllegalStateException(ex);
        }
    }

    private static URL jar(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation();
    }
}
