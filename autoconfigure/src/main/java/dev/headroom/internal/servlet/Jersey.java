package dev.headroom.internal.servlet;

import dev.headroom.internal.settings.Declaration;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.model.Invocable;
import org.glassfish.jersey.server.model.Resource;
import org.glassfish.jersey.server.model.ResourceMethod;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Lists the resources of a Jersey application as handlers. Loaded only with Jersey. */
record Jersey(HandlerPatterns patterns, Declaration.Reader declarations) {

    /** A template's variable with a regular expression, which may have braces of its own. */
    private static final String VARIABLE = "\\{\\s*([\\w.-]+)\\s*(:[^{}]*(\\{[^{}]*}[^{}]*)*)?}";

    /** A last variable that takes the rest of the path. */
    private static final String REST = "/\\{\\s*([\\w.-]+)\\s*:\\s*\\.[*+]\\s*}$";

    void addAll(ListableBeanFactory beans, String prefix) {
        for (ResourceConfig config : beans.getBeanProvider(ResourceConfig.class)) {
            Stream<Class<?>> types = Stream.concat(
                    config.getClasses().stream(),
                    config.getSingletons().stream().map(ClassUtils::getUserClass));
            Stream.concat(types.map(Resource::from), config.getResources().stream())
                    .filter(resource -> Objects.nonNull(resource) && resource.getPath() != null)
                    .forEach(resource -> add(resource, prefix));
        }
    }

    private void add(Resource resource, String parent) {
        String path = (parent + "/" + resource.getPath()).replaceAll("/+", "/").replaceAll("(?<=.)/$", "");
        String pattern = path.replaceAll(REST, "/{*$1}").replaceAll(VARIABLE, "{$1}");
        for (ResourceMethod method : resource.getResourceMethods()) {
            patterns.add(handler(Set.of(method.getHttpMethod()), pattern, method));
        }
        // What a locator returns is known only when it runs, so the paths below it are told apart by their shapes.
        if (resource.getResourceLocator() != null) {
            patterns.add(handler(Set.of(), pattern.replaceAll("/$", "") + "/**", resource.getResourceLocator()));
        }
        resource.getChildResources().forEach(child -> add(child, path));
    }

    private Handler handler(Set<String> methods, String pattern, ResourceMethod method) {
        Invocable code = method.getInvocable();
        Method handling = code.getHandlingMethod();
        return new Handler(methods, pattern, declarations.of(code.getHandler().getHandlerClass(), handling), null);
    }
}
