package dev.headroom.internal.checkpoint;

import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Walks a request's stack, to find what may be done to it and where the application called from. */
final class Frames {

    private static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private final List<String> packages;

    Frames(List<String> packages) {
        this.packages = packages.stream().map(name -> name + ".").toList();
    }

    /** @param unforeseen whether the code has no reason to expect an error here, as it has where it reads or makes an array */
    Spot here(boolean unforeseen) {
        return WALKER.walk(stack -> spot(stack, unforeseen ? Layer.NEITHER : Layer.WORK));
    }

    private Spot spot(Stream<StackFrame> stack, Layer assumed) {
        Layer layer = assumed;
        Place place = Place.SAFE;
        String own = "";
        for (Iterator<StackFrame> each = stack.iterator(); each.hasNext(); ) {
            StackFrame frame = each.next();
            Class<?> type = frame.getDeclaringClass();
            if (type.getName().equals("dev.headroom.internal.servlet.HeadroomFilter")
                    || type.getName().startsWith("dev.headroom.internal.jobs.")
                    || type.getName().equals("org.springframework.batch.core.step.AbstractStep")) {
                break;
            }
            boolean application = isApplication(type.getName());
            layer = layer == Layer.NEITHER ? Layer.of(type, application) : layer;
            Place ofFrame = Hazards.of(type, frame.getMethodName(), application);
            place = ofFrame.compareTo(place) > 0 ? ofFrame : place;
            // Spring's proxies have the application's package, and no line to look at.
            if (own.isEmpty() && application && frame.getLineNumber() > 0) {
                own = type.getName() + "." + frame.getMethodName() + "(" + frame.getFileName() + ":"
                        + frame.getLineNumber() + ")";
            }
        }
        return new Spot(place == Place.SAFE && layer == Layer.WRAPPING ? Place.BARRED : place, own);
    }

    private boolean isApplication(String name) {
        return !name.startsWith("dev.headroom.internal.") && packages.stream().anyMatch(name::startsWith);
    }

    /** @param frame the innermost of the application's own, or nothing */
    record Spot(Place place, String frame) {}
}
