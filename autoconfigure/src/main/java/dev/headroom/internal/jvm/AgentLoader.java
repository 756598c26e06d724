package dev.headroom.internal.jvm;

import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.ObjLongConsumer;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/**
 * Finds the optional agent, and loads it if it is only on the class path. The two share nothing but the JDK's types and
 * the names here, since one agent serves every application in the JVM, of whatever version.
 */
public final class AgentLoader {

    private static final String AGENT = "dev/headroom/agent/Agent";

    /** The class that the agent defines in the JDK. */
    private static final String HOOK = "java.util.function.HeadroomHook";

    private static final Pattern CLASS_NAME = Pattern.compile("dev/headroom/agent/[\\w/$]+");

    /** What a running JVM needs to load an agent. Without jdk.jfr it offers no diagnostic commands. */
    private static final List<String> MODULES = List.of("jdk.management", "jdk.jfr");

    private AgentLoader() {}

    /**
     * Returns what sets the least allocation that the listener is told of, or nothing if there is no agent.
     *
     * @throws IOException with the cause and the remedy in words, if there is one and it cannot be loaded
     */
    public static synchronized Optional<LongConsumer> connect(
            ClassLoader loader, ObjLongConsumer<@Nullable AutoCloseable> listener) throws IOException {
        try {
            String answer = "";
            if (hook().isEmpty()) {
                if (loader.getResource(AGENT + ".class") == null) {
                    return Optional.empty();
                }
                if (Hotspot.writesClassCache()) {
                    throw new IOException("this JVM writes an AOT cache or a CDS archive, which an agent would spoil."
                            + " A JVM that only uses the cache loads the agent as usual.");
                }
                answer = load(loader);
            }
            Optional<Class<?>> hook = hook();
            if (hook.isEmpty()) {
                throw new IOException(answer.replaceAll("\\s+", " ").strip() + ". " + advice());
            }
            return Optional.of((LongConsumer)
                    hook.get().getMethod("connect", ObjLongConsumer.class).invoke(null, listener));
        } catch (JMException | ReflectiveOperationException | RuntimeException | LinkageError ex) {
            throw new IOException((ex.getCause() != null ? ex.getCause() : ex) + ". " + advice(), ex);
        }
    }

    private static String advice() {
        List<String> missing = MODULES.stream()
                .filter(name -> ModuleLayer.boot().findModule(name).isEmpty())
                .toList();
        if (missing.isEmpty()) {
            return "Start the JVM with -XX:+EnableDynamicAgentLoading and a temporary folder that it can write to, or"
                    + " with -javaagent:headroom-agent.jar.";
        }
        return "This runtime lacks the modules " + missing + ". Add them, or start the JVM with"
                + " -javaagent:headroom-agent.jar, which needs only java.instrument.";
    }

    private static Optional<Class<?>> hook() {
        return Optional.ofNullable(Class.forName(Object.class.getModule(), HOOK));
    }

    /**
     * The agent runs from a copy on the system class path. A nested jar cannot be named to the JVM, and an agent stays for
     * good, so from the application's class loader it would keep that alive.
     */
    private static String load(ClassLoader loader) throws IOException, JMException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().putValue("Agent-Class", AGENT.replace('/', '.'));
        manifest.getMainAttributes().putValue("Can-Retransform-Classes", "true");
        Path jar = Files.createTempFile("headroom-agent", ".jar");
        try {
            try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
                out.setLevel(0);
                copy(AGENT, loader, out, new HashSet<>());
            }
            return String.valueOf(ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "jvmtiAgentLoad",
                            new Object[] {new String[] {"\"" + jar + "\""}},
                            new String[] {String[].class.getName()}));
        } finally {
            // The JVM keeps it open.
            if (!jar.toFile().delete()) {
                jar.toFile().deleteOnExit();
            }
        }
    }

    /** Copies a class and those of the agent that it names. */
    private static void copy(String name, ClassLoader loader, JarOutputStream out, Set<String> copied)
            throws IOException {
        try (InputStream in = copied.add(name) ? loader.getResourceAsStream(name + ".class") : null) {
            if (in != null) {
                byte[] bytes = in.readAllBytes();
                out.putNextEntry(new JarEntry(name + ".class"));
                out.write(bytes);
                for (Matcher names = CLASS_NAME.matcher(new String(bytes, StandardCharsets.ISO_8859_1));
                        names.find(); ) {
                    copy(names.group(), loader, out, copied);
                }
            }
        }
    }
}
