package dev.headroom.internal.servlet;

import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * The prefixes below which the application's frameworks are served. Each is empty, or has a slash only at its start.
 *
 * @param actuator that of MVC, or of Jersey where there is no MVC
 */
public record ServletPaths(String mvc, String jersey, String actuator) {

    /** Boot has a bean for each, whether it comes from a property, an annotation or a registration. */
    public static ServletPaths of(ApplicationContext context) {
        Optional<String> mvc = prefix(context, "webmvc", "DispatcherServletPath");
        String jersey = prefix(context, "jersey", "JerseyApplicationPath").orElse("");
        return new ServletPaths(mvc.orElse(""), jersey, mvc.orElse(jersey));
    }

    private static Optional<String> prefix(ApplicationContext context, String boot4Module, String type) {
        return Stream.of(boot4Module + ".autoconfigure.", "autoconfigure.web.servlet.")
                .map(where -> "org.springframework.boot." + where + type)
                .filter(name -> ClassUtils.isPresent(name, context.getClassLoader()))
                .flatMap(name ->
                        context.getBeanProvider(ClassUtils.resolveClassName(name, context.getClassLoader())).stream())
                .map(bean -> String.valueOf(new BeanWrapperImpl(bean).getPropertyValue("path")))
                .map(path -> ("/" + path)
                        .replaceAll("\\*.*", "")
                        .replaceAll("^/+", "/")
                        .replaceAll("/+$", ""))
                .findFirst();
    }
}
