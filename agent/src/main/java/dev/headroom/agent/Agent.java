package dev.headroom.agent;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.SimpleRemapper;

/** Installs the checkpoints. They do nothing until a starter connects to them. */
public final class Agent {

    /** In a package that every module can use, and that has no secrets to lose by being opened. */
    static final String HOOK = "java/util/function/HeadroomHook";

    private Agent() {}

    public static void premain(@Nullable String options, Instrumentation instrumentation) {
        agentmain(options, instrumentation);
    }

    /** Never throws, which at launch would end the JVM. */
    public static synchronized void agentmain(@Nullable String options, Instrumentation instrumentation) {
        try {
            if (Class.forName(Object.class.getModule(), HOOK.replace('/', '.')) == null) {
                install(instrumentation);
            }
        } catch (IOException
                | ReflectiveOperationException
                | UnmodifiableClassException
                | RuntimeException
                | LinkageError ex) {
            System.err.println(
                    "Headroom's agent cannot change this JDK: " + ex + ". Remove it, or use a later version.");
        }
    }

    private static void install(Instrumentation instrumentation)
            throws IOException, ReflectiveOperationException, UnmodifiableClassException {
        // The JVM ignores a transformer's errors, so this tries it first. That also loads all that it needs.
        String sample = Site.ALL.get(0).type();
        Weaver.weave(sample, bytes(Object.class, sample));
        define(instrumentation);
        instrumentation.addTransformer(new Weaver(), true);
        Set<String> names =
                Site.ALL.stream().map(site -> site.type().replace('/', '.')).collect(Collectors.toSet());
        instrumentation.retransformClasses(Arrays.stream(instrumentation.getAllLoadedClasses())
                .filter(type -> names.contains(type.getName()))
                .toArray(Class<?>[]::new));
    }

    /** Adding a jar to the boot class path would do as well, but costs class-data sharing and prints a warning. */
    private static void define(Instrumentation instrumentation) throws IOException, ReflectiveOperationException {
        String template = Type.getInternalName(Hook.class);
        ClassWriter renamed = new ClassWriter(0);
        new ClassReader(bytes(Hook.class, template))
                .accept(new ClassRemapper(renamed, new SimpleRemapper(Opcodes.ASM9, template, HOOK)), 0);
        instrumentation.redefineModule(
                Object.class.getModule(),
                Set.of(),
                Map.of(),
                Map.of(LongConsumer.class.getPackageName(), Set.of(Agent.class.getModule())),
                Set.of(),
                Map.of());
        MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(LongConsumer.class, MethodHandles.lookup());
        lookup.ensureInitialized(lookup.defineClass(renamed.toByteArray()));
    }

    private static byte[] bytes(Class<?> neighbour, String type) throws IOException {
        try (InputStream in = Objects.requireNonNull(neighbour.getResourceAsStream("/" + type + ".class"), type)) {
            return in.readAllBytes();
        }
    }
}
