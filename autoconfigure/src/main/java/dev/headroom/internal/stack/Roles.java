package dev.headroom.internal.stack;

import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives a class its role: by what it implements where that settles it, and otherwise by its name. */
final class Roles {

    private final Map<String, Role> byPrefix = new HashMap<>();

    /** @param packages those of the application's own code, each with its subpackages */
    Roles(Collection<String> packages) {
        packages.forEach(name -> byPrefix.put(name + ".", Role.APPLICATION));
        KnownCode.PREFIXES.forEach((role, prefixes) -> prefixes.forEach(prefix -> byPrefix.put(prefix, role)));
    }

    Role of(Class<?> type) {
        Set<String> supertypes = supertypes(type).map(Class::getName).collect(Collectors.toSet());
        if (ClassLoader.class.isAssignableFrom(type)) {
            return Role.UNTOUCHABLE;
        }
        if (supertypes.contains("org.springframework.transaction.TransactionManager")) {
            return Role.FORBIDDEN;
        }
        if (supertypes(type).anyMatch(Roles::isJdbcInterface)) {
            return Role.DRIVER;
        }
        if (supertypes.contains("jakarta.servlet.FilterChain")) {
            return Role.ENTRY;
        }
        Role named = byName(type.getName() + "$");
        if (named != Role.UNKNOWN) {
            return named;
        }
        if (Proxy.isProxyClass(type)) {
            return Role.PASSING;
        }
        boolean advice = supertypes.contains("org.aopalliance.intercept.MethodInterceptor") || isAspect(type);
        return advice ? Role.PASSING_EXCEPTIONS : Role.UNKNOWN;
    }

    private Role byName(String name) {
        for (int length = name.length(); length > 0; length--) {
            Role role = byPrefix.get(name.substring(0, length));
            if (role != null) {
                return role;
            }
        }
        return Role.UNKNOWN;
    }

    static boolean resolvesExceptions(Class<?> type) {
        return supertypes(type)
                .anyMatch(each -> each.getName().equals("org.springframework.web.servlet.HandlerExceptionResolver"));
    }

    private static boolean isJdbcInterface(Class<?> type) {
        return type.isInterface()
                && (type.getPackageName().equals("java.sql")
                        || type.getPackageName().equals("javax.sql"));
    }

    private static boolean isAspect(Class<?> type) {
        return Arrays.stream(type.getDeclaredAnnotations())
                .anyMatch(each -> each.annotationType().getName().equals("org.aspectj.lang.annotation.Aspect"));
    }

    /** Returns it with all that it extends and implements. */
    private static Stream<Class<?>> supertypes(Class<?> type) {
        return Stream.concat(
                Stream.of(type),
                Stream.concat(Stream.<Class<?>>ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                        .flatMap(Roles::supertypes));
    }
}
