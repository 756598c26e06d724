package dev.headroom.internal.stack;

import java.lang.StackWalker.StackFrame;

/** A frame on the stack, with the role of its class. */
record Frame(StackFrame at, Role role) {

    Class<?> type() {
        return at.getDeclaringClass();
    }

    boolean isMethod(String name) {
        return at.getMethodName().equals(name);
    }

    /** Whether Spring has generated it. Such a proxy is in its target's package, and only passes the call on. */
    boolean generated() {
        return type().getName().contains("$$SpringCGLIB$$");
    }

    @Override
    public String toString() {
        return type().getName() + "." + at.getMethodName() + "(" + at.getFileName() + ":" + at.getLineNumber() + ")";
    }
}
