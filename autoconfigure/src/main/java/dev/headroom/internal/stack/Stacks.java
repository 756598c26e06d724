package dev.headroom.internal.stack;

import dev.headroom.internal.checkpoint.Place;
import dev.headroom.internal.checkpoint.Spot;
import dev.headroom.internal.checkpoint.StackInspector;
import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Walks the calling thread's stack, out to where its work began. {@link Scan} has the rules. */
public final class Stacks implements StackInspector {

    private static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private static final Spot UNTOUCHABLE = new Spot(Place.UNTOUCHABLE, Set.of(), "", "");

    private final ClassCache<Role> roles;
    private final ClassCache<ClassLines> lines = new ClassCache<>(ClassLines::new);

    /** @param packages those of the application's own code, each with its subpackages */
    public Stacks(Collection<String> packages) {
        this.roles = new ClassCache<>(new Roles(packages)::of);
        // Nothing may be left to load when a checkpoint is first reached, which may be during the loading of a class.
        mayPause();
        inspect();
    }

    @Override
    public boolean mayPause() {
        return mayPause(WALKER.walk(this::frames));
    }

    private static boolean mayPause(List<Frame> frames) {
        return frames.stream().noneMatch(frame -> frame.role() == Role.UNTOUCHABLE);
    }

    @Override
    public Spot inspect() {
        List<Frame> frames = WALKER.walk(this::frames);
        // No class file may be read in the midst of a class loader's own reading.
        return mayPause(frames) ? new Scan(frames, lines).spot() : UNTOUCHABLE;
    }

    private List<Frame> frames(Stream<StackFrame> stack) {
        List<Frame> frames = new ArrayList<>();
        for (Iterator<StackFrame> each = stack.iterator(); each.hasNext(); ) {
            StackFrame frame = each.next();
            Role role = roles.get(frame.getDeclaringClass());
            frames.add(new Frame(frame, role));
            if (role == Role.ENTRY || role == Role.UNTOUCHABLE) {
                break;
            }
        }
        return frames;
    }
}
