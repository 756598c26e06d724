package dev.headroom.internal.stack;

import java.io.IOException;
import java.io.InputStream;
import java.lang.StackWalker.StackFrame;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;

/**
 * The lines of a class on which it holds a lock or cleans up, read from its class file. Unlike the JVM's own list of a
 * thread's monitors, that covers {@code Lock}s and virtual threads. Lines still match after an agent has changed the class.
 */
final class ClassLines {

    /** By name and descriptor, for the methods that have any such line. */
    private final Map<String, MethodLines> methods = new HashMap<>();

    private final boolean resolvesExceptions;

    ClassLines(Class<?> type) {
        this.resolvesExceptions = Roles.resolvesExceptions(type);
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            if (in != null) {
                new ClassReader(in).accept(new Visitor(), ClassReader.SKIP_FRAMES);
            }
        } catch (IOException | RuntimeException ex) {
            // It is then taken to have no such lines, like a generated class, which has no file.
        }
    }

    boolean holdsLock(StackFrame frame) {
        MethodLines lines = of(frame);
        return lines != null && (lines.synchronizedMethod() || lines.locked().get(Math.max(0, frame.getLineNumber())));
    }

    boolean cleansUp(StackFrame frame) {
        MethodLines lines = of(frame);
        int line = frame.getLineNumber();
        return resolvesExceptions
                || lines != null && line > 0 && lines.cleanUp().get(line);
    }

    private @Nullable MethodLines of(StackFrame frame) {
        return methods.isEmpty() ? null : methods.get(frame.getMethodName() + frame.getDescriptor());
    }

    private final class Visitor extends ClassVisitor {
        Visitor() {
            super(SpringAsmInfo.ASM_VERSION);
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String name, String descriptor, @Nullable String signature, String @Nullable [] thrown) {
            return new MethodFlow(access, lines -> methods.put(name + descriptor, lines));
        }
    }
}
