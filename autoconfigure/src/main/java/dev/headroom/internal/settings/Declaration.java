package dev.headroom.internal.settings;

import dev.headroom.HeadroomRoute;
import dev.headroom.Priority;
import dev.headroom.internal.limiter.Route;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.PropertyResolver;

/**
 * What the {@link HeadroomRoute} of a handler or a job says.
 *
 * @param cost in bytes, or {@link Route#LEARNED}
 */
public record Declaration(Priority priority, long cost, boolean exempt) {

    public static final Declaration NONE = new Declaration(Priority.NORMAL, Route.LEARNED, false);

    /**
     * Reads and checks declarations.
     *
     * @param costs is told of each cost that is declared
     */
    public record Reader(PropertyResolver placeholders, long heapMax, Consumer<DeclaredCost> costs) {

        public Reader(PropertyResolver placeholders, long heapMax) {
            this(placeholders, heapMax, cost -> {});
        }

        public Declaration of(Class<?> type, Method method) {
            HeadroomRoute route = AnnotatedElementUtils.findMergedAnnotation(method, HeadroomRoute.class);
            route = route != null ? route : AnnotatedElementUtils.findMergedAnnotation(type, HeadroomRoute.class);
            if (route == null) {
                return NONE;
            }
            String where = "@HeadroomRoute for " + type.getName() + "#" + method.getName();
            String text = placeholders.resolvePlaceholders(route.cost());
            if (text.isBlank()) {
                return new Declaration(route.priority(), Route.LEARNED, route.exempt());
            }
            long cost = Amounts.parse("The cost in " + where, text, heapMax, "the heap")
                    .of(heapMax);
            if (!route.exempt()) {
                costs.accept(new DeclaredCost(where, cost, route.priority()));
            }
            return new Declaration(route.priority(), cost, route.exempt());
        }
    }
}
