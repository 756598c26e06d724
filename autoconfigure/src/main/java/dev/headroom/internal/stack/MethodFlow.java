package dev.headroom.internal.stack;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;

/**
 * Finds a method's {@link MethodLines} from its exception table. A lock is held in a range whose handler releases one.
 * Clean-up is the code that only a handler leads to. A finally block is compiled once more for the normal path, with the
 * same lines, so that copy is found too.
 */
final class MethodFlow extends MethodVisitor {

    /** What try-with-resources and Kotlin's {@code use} call. They are put on the line that opens the resource. */
    private static final Set<String> CLOSING = Set.of("close", "addSuppressed", "closeFinally");

    private final boolean synchronizedMethod;
    private final Consumer<MethodLines> result;
    private final List<Step> steps = new ArrayList<>();
    private final List<Range> ranges = new ArrayList<>();
    private final Map<Label, Integer> positions = new HashMap<>();
    private int line;

    /** @param result is given the lines, if there are any */
    MethodFlow(int access, Consumer<MethodLines> result) {
        super(SpringAsmInfo.ASM_VERSION);
        this.synchronizedMethod = (access & Opcodes.ACC_SYNCHRONIZED) != 0;
        this.result = result;
    }

    @Override
    public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
        ranges.add(new Range(start, end, handler, type == null));
    }

    @Override
    public void visitLabel(Label label) {
        positions.put(label, steps.size());
    }

    @Override
    public void visitLineNumber(int number, Label start) {
        line = number;
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        if (name.startsWith("unlock") || name.equals("close") && owner.endsWith("Lock")) {
            add(Kind.UNLOCK);
        } else {
            add(CLOSING.contains(name) ? Kind.CLOSE : Kind.CALL);
        }
    }

    @Override
    public void visitInsn(int opcode) {
        if (opcode == Opcodes.MONITOREXIT) {
            add(Kind.MONITOR_EXIT);
        } else if (opcode == Opcodes.ATHROW || opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
            add(Kind.END);
        }
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
        steps.add(new Step(opcode == Opcodes.GOTO ? Kind.JUMP : Kind.BRANCH, line, List.of(target)));
    }

    @Override
    public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... targets) {
        addSwitch(otherwise, targets);
    }

    @Override
    public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] targets) {
        addSwitch(otherwise, targets);
    }

    private void addSwitch(Label otherwise, Label[] targets) {
        steps.add(new Step(
                Kind.JUMP,
                line,
                Stream.concat(Stream.of(otherwise), Stream.of(targets)).toList()));
    }

    private void add(Kind kind) {
        steps.add(new Step(kind, line, List.of()));
    }

    @Override
    public void visitEnd() {
        BitSet locked = new BitSet();
        BitSet cleanUp = new BitSet();
        BitSet normal = ranges.isEmpty() ? new BitSet() : reachableFrom(0);
        for (Range range : ranges) {
            BitSet guarded = new BitSet();
            guarded.set(position(range.start), position(range.end));
            if (releasesLock(range)) {
                locked.or(linesOfCalls(guarded));
            }
            BitSet handling = reachableFrom(position(range.handler));
            handling.andNot(normal);
            // A handler on the same line as the code that it guards, as in Kotlin's runCatching, cannot be told from
            // it.
            BitSet lines = linesOfCalls(handling);
            lines.andNot(linesOfCalls(guarded));
            cleanUp.or(lines);
        }
        if (synchronizedMethod || !locked.isEmpty() || !cleanUp.isEmpty()) {
            result.accept(new MethodLines(synchronizedMethod, locked, cleanUp));
        }
    }

    /** A finally block may release it anywhere before it throws again. A try-with-resources does so by its first call. */
    private boolean releasesLock(Range range) {
        for (Step step : steps.subList(position(range.handler), steps.size())) {
            if (step.kind == Kind.UNLOCK || step.kind == Kind.MONITOR_EXIT && range.isFinally) {
                return true;
            }
            if (step.kind == Kind.END || !range.isFinally && step.kind != Kind.BRANCH) {
                return false;
            }
        }
        return false;
    }

    private BitSet reachableFrom(int start) {
        BitSet reached = new BitSet();
        Deque<Integer> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            int at = open.pop();
            if (at < steps.size() && !reached.get(at)) {
                reached.set(at);
                Step step = steps.get(at);
                step.targets.forEach(target -> open.push(position(target)));
                if (step.kind != Kind.JUMP && step.kind != Kind.END) {
                    open.push(at + 1);
                }
            }
        }
        return reached;
    }

    private BitSet linesOfCalls(BitSet chosen) {
        BitSet lines = new BitSet();
        chosen.stream()
                .mapToObj(steps::get)
                .filter(step -> step.kind == Kind.CALL)
                .forEach(step -> lines.set(step.line));
        return lines;
    }

    private int position(Label label) {
        return Objects.requireNonNull(positions.get(label));
    }

    private enum Kind {
        CALL,
        CLOSE,
        UNLOCK,
        MONITOR_EXIT,
        BRANCH,
        JUMP,
        END
    }

    /** An instruction that matters here. The others are left out. */
    private record Step(Kind kind, int line, List<Label> targets) {}

    private record Range(Label start, Label end, Label handler, boolean isFinally) {}
}
