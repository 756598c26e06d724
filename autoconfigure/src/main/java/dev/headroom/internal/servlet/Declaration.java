package dev.headroom.internal.servlet;

import dev.headroom.HeadroomRoute;
import dev.headroom.Priority;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.settings.Amounts;
import java.lang.reflect.Method;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.PropertyResolver;

/**
 * What a handler's {@link HeadroomRoute} says.
 *
 * @param cost in bytes, or {@link Route#LEARNED}
 */
record Declaration(Priority priority, long cost, boolean exempt) {

    static final Declaration NONE = new Declaration(Priority.NORMAL, Route.LEARNED, false);

    /** Reads and checks declarations. */
    record Reader(PropertyResolver placeholders, long heapMax) {

        Declaration of(Class<?> type, Method method) {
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
