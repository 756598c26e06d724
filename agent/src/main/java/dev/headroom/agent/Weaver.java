package dev.headroom.agent;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Puts a call of the hook into each {@link Site}. It changes method bodies only, and adds no branch, so their frames stay
 * valid. It uses no lambda, since linking one loads classes while a class is loading.
 */
final class Weaver implements ClassFileTransformer {

    /** The bytes of an element, by the operand of {@code newarray}. */
    private static final int[] SIZES = {0, 0, 0, 0, 1, 2, 4, 8, 1, 2, 4, 8};

    /** The descriptors of the primitives, in the same order. */
    private static final String PRIMITIVES = "    ZCFDBSIJ";

    /** Four bytes for a reference, and half as many again. */
    private static final int GROWN_REFERENCE = 6;

    private static final ClassLoader PLATFORM = ClassLoader.getPlatformClassLoader();

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String type,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        if (loader == null || loader == PLATFORM) {
            for (Site site : Site.ALL) {
                if (site.type().equals(type)) {
                    return weave(site.type(), bytes);
                }
            }
        }
        return null;
    }

    static byte[] weave(String type, byte[] bytes) {
        ClassReader reader = new ClassReader(bytes);
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        reader.accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access, String name, String descriptor, String signature, String[] exceptions) {
                        MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
                        for (Site site : Site.ALL) {
                            if (site.type().equals(type)
                                    && name.concat(descriptor).startsWith(site.method())) {
                                return new Calls(method, site);
                            }
                        }
                        return method;
                    }
                },
                0);
        return writer.toByteArray();
    }

    private static final class Calls extends MethodVisitor {
        private final String type;
        private final Site.Kind kind;

        Calls(MethodVisitor method, Site site) {
            super(Opcodes.ASM9, method);
            this.type = site.type();
            this.kind = site.kind();
        }

        @Override
        public void visitCode() {
            super.visitCode();
            if (kind == Site.Kind.ELEMENT) {
                super.visitVarInsn(Opcodes.ALOAD, 0);
                super.visitFieldInsn(Opcodes.GETFIELD, type, "size", "I");
                call("grow", "(I)V");
            } else if (kind == Site.Kind.SOCKET) {
                super.visitVarInsn(Opcodes.ALOAD, 0);
                call("read", "(Ljava/lang/AutoCloseable;)V");
            } else if (kind != Site.Kind.ARRAYS) {
                super.visitVarInsn(Opcodes.ILOAD, kind == Site.Kind.BYTES ? 0 : 1);
                allocate(kind == Site.Kind.BYTES ? 1 : GROWN_REFERENCE);
            }
        }

        @Override
        public void visitIntInsn(int opcode, int operand) {
            if (kind == Site.Kind.ARRAYS && opcode == Opcodes.NEWARRAY) {
                super.visitInsn(Opcodes.DUP);
                allocate(SIZES[operand]);
            }
            super.visitIntInsn(opcode, operand);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            if (kind == Site.Kind.ARRAYS && name.equals("clone") && owner.length() == 2 && owner.startsWith("[")) {
                super.visitInsn(Opcodes.DUP);
                super.visitInsn(Opcodes.ARRAYLENGTH);
                allocate(SIZES[PRIMITIVES.indexOf(owner.charAt(1))]);
            }
            super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
        }

        /** The count is on the stack. */
        private void allocate(int size) {
            super.visitIntInsn(Opcodes.BIPUSH, size);
            call("allocate", "(II)V");
        }

        private void call(String name, String descriptor) {
            super.visitMethodInsn(Opcodes.INVOKESTATIC, Agent.HOOK, name, descriptor, false);
        }
    }
}
