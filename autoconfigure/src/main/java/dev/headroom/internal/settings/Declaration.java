package dev.headroom.internal.settings;

import dev.headroom.HeadroomRoute;
import dev.headroom.Priority;
import dev.headroom.internal.limiter.Route;
import java.lang.reflect.Method;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.PropertyResolver;

/**
 * What the {@link HeadroomRoute} of a handler or a job says.
 *
 * @param cost in bytes, or {@link Route#LEARNED}
 */
public record Declaration(Priority priority, long cost, boolean exempt) {

    public static final Declaration NONE = new Declaration(Priority.NORMAL, Route.LEARNED, false);

    /** Reads and checks declarations. */
    public record Reader(PropertyResolver placeholders, long heapMax) {

        public Declaration of(Class<?> type, Method method) {
            HeadroomRoute route = AnnotatedElementUtils.findMergedAnnotation(method, HeadroomRoute.class);
            route = route != null ? route : AnnotatedElementUtils.findMergedAnnotation(type, HeadroomRoute.class);
            if (route == null) {
                return NONE;
            }
            String key = "The cost in @HeadroomRoute for " + type.getName() + "#" + method.getName();
            String cost = placeholders.resolvePlaceholders(route.cost());
            return new Declaration(
                    route.priority(),
                    cost.isBlank()
                            ? Route.LEARNED
                            : Amounts.parse(key, cost, heapMax, "the heap").of(heapMax),
                    route.exempt());
        }
    }
}
