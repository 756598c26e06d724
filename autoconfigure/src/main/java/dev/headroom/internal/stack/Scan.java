package dev.headroom.internal.stack;

import dev.headroom.internal.checkpoint.Place;
import dev.headroom.internal.checkpoint.Spot;
import dev.headroom.internal.checkpoint.Spot.Trait;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Judges one stack. It is safe if the innermost frame that is not transparent is the application's or known work, each
 * frame further out is known to survive a throw, and none holds a lock. Unknown frames outside the application's
 * outermost are a framework that calls handlers, and so expects them to throw.
 */
final class Scan {

    private final List<Frame> frames;
    private final ClassCache<ClassLines> lines;
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
    private Place place = Place.SAFE;
    private String obstacle = "";

    /** @param frames the innermost first */
    Scan(List<Frame> frames, ClassCache<ClassLines> lines) {
        this.frames = frames;
        this.lines = lines;
    }

    Spot spot() {
        int innermost = 0;
        while (innermost < frames.size() - 1 && frames.get(innermost).role() == Role.TRANSPARENT) {
            innermost++;
        }
        int outermostOwn = frames.size() - 1;
        while (outermostOwn >= 0 && frames.get(outermostOwn).role() != Role.APPLICATION) {
            outermostOwn--;
        }
        for (int index = 0; index < frames.size(); index++) {
            Frame frame = frames.get(index);
            judgeRole(frame, index == innermost, outermostOwn >= 0 && index > outermostOwn);
            // A collection's own lock guards only that collection, which is whole at each checkpoint.
            if (index >= innermost) {
                judgeLock(frame, index);
            }
            judgeCleanUp(frame);
        }
        if (place != Place.SAFE) {
            traits.add(Trait.EXCEPTIONS_ONLY);
        }
        return new Spot(place, traits, ownFrame(), obstacle);
    }

    private void judgeRole(Frame frame, boolean innermost, boolean callsHandlers) {
        Role role = frame.role();
        if (role == Role.PASSING_EXCEPTIONS) {
            traits.add(Trait.EXCEPTIONS_ONLY);
        }
        if (frame.isMethod("<clinit>")) {
            raise(Place.FORBIDDEN, frame, "which initialises a class");
        } else if (innermost && (role.passes() || role == Role.ENTRY || frame.generated())) {
            raise(Place.RISKY, frame, "which expects a throw only from the code that it calls");
        } else if (role == Role.UNKNOWN && !callsHandlers) {
            raise(Place.RISKY, frame, "which is not known to survive a throw");
        } else if (role != Role.UNKNOWN) {
            raise(role.place(), frame, "which a throw would damage");
        }
    }

    private void judgeLock(Frame frame, int index) {
        if (frame.role() == Role.ENTRY || !lines.get(frame.type()).holdsLock(frame.at()) || isLockHarmless(index)) {
            return;
        }
        traits.add(Trait.LOCKED);
        if (frame.role() == Role.APPLICATION) {
            traits.add(Trait.LOCKED_BY_APPLICATION);
        }
        raise(Place.RISKY, frame, "which holds a lock");
    }

    /** A concurrent map locks an entry for whoever has called it. */
    private boolean isLockHarmless(int index) {
        Class<?> type = frames.get(index).type();
        if (type == ConcurrentHashMap.class && index + 1 < frames.size()) {
            return isLockHarmless(index + 1);
        }
        return KnownCode.hasHarmlessLocks(type);
    }

    private void judgeCleanUp(Frame frame) {
        boolean closing = frame.isMethod("close") && AutoCloseable.class.isAssignableFrom(frame.type());
        if (closing) {
            traits.add(Trait.CLOSING);
        }
        if (closing
                || frame.isMethod("afterCompletion")
                || lines.get(frame.type()).cleansUp(frame.at())) {
            traits.add(Trait.CLEANING_UP);
        }
    }

    private void raise(Place worse, Frame frame, String reason) {
        if (worse.compareTo(place) > 0) {
            place = worse;
            obstacle = frame + ", " + reason;
        }
    }

    private String ownFrame() {
        return frames.stream()
                .filter(frame -> frame.role() == Role.APPLICATION && frame.at().getLineNumber() > 0)
                .findFirst()
                .map(Frame::toString)
                .orElse("");
    }
}
