package dev.headroom.internal.checkpoint;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Which code a request may be stopped in. Of the JDK and of servers only what is listed is safe. Applications and their
 * libraries cannot be listed, so there the known hazards are, mostly by what a class implements or is called.
 */
final class Hazards {

    private static final Set<String> FINISHING_METHODS = Set.of("commit", "rollback", "close", "afterCompletion");
    private static final Set<String> JDBC = Set.of("java.sql", "javax.sql");

    private static final List<String> LOGGING = List.of(
            "ch.qos.logback.",
            "java.io.PrintStream",
            "java.util.logging.",
            "org.apache.commons.logging.",
            "org.apache.log4j.",
            "org.apache.logging.",
            "org.jboss.log",
            "org.slf4j.",
            "org.tinylog.");

    private static final Set<String> DRIVER_WORDS = Set.of("driver", "pool", "pool2", "lettuce", "jedis", "mongodb");

    private static final List<String> DRIVERS = List.of(
            "com.rabbitmq.",
            "com.zaxxer.",
            "io.grpc.",
            "io.netty.",
            "okhttp3.internal.",
            "org.apache.hc.core5.http.impl.",
            "org.apache.kafka.",
            "org.h2.",
            "org.hsqldb.",
            "org.postgresql.");

    /** Libraries whose state all requests share. */
    private static final List<String> SHARED = List.of(
            "com.hazelcast.",
            "io.micrometer.core.instrument.MeterRegistry",
            "io.opentelemetry.javaagent.",
            "io.opentelemetry.sdk.",
            "org.infinispan.",
            "org.springframework.beans.factory.",
            "org.springframework.util.Concurrent");

    private static final List<String> SERVERS =
            List.of("org.apache.catalina.", "org.apache.coyote.", "org.apache.tomcat.", "org.eclipse.jetty.");

    /** Those by which a server passes a request on. */
    private static final Set<String> PASSING_METHODS = Set.of("doFilter", "internalDoFilter", "service", "handle");

    private static final Set<String> SAFE_JDK_PACKAGES = Set.of(
            "java.awt.image",
            "java.io",
            "java.lang",
            "java.math",
            "java.nio",
            "java.nio.charset",
            "java.nio.file",
            "java.security",
            "java.text",
            "java.util",
            "java.util.function",
            "java.util.regex",
            "java.util.stream",
            "java.util.zip",
            "javax.security.auth",
            "jdk.internal.vm",
            "sun.awt.image",
            "sun.nio.cs");

    private static final List<String> SAFE_JDK_FAMILIES =
            List.of("com.sun.imageio.plugins.", "com.sun.org.apache.", "com.sun.xml.", "javax.imageio.", "javax.xml.");

    /** The classes of those packages that keep a cache for the whole JVM. */
    private static final List<String> SHARED_JDK =
            List.of("java.lang.Class", "java.lang.Module", "java.util.ResourceBundle", "java.util.ServiceLoader");

    private static final ClassLoader PLATFORM = ClassLoader.getPlatformClassLoader();

    private Hazards() {}

    /** @param application whether the class is the application's own, whose packages may be called anything */
    static Place of(Class<?> type, String method, boolean application) {
        String name = type.getName();
        List<String> words =
                application ? List.of() : List.of(type.getPackageName().split("\\."));
        if (ClassLoader.class.isAssignableFrom(type)
                || within(name, LOGGING)
                || name.startsWith("dev.headroom.internal.limiter.")) {
            return Place.UNTOUCHABLE;
        }
        // An application may well have a handler that is called commit.
        boolean finishing =
                FINISHING_METHODS.contains(method) && (!application || AutoCloseable.class.isAssignableFrom(type));
        if (finishing || name.endsWith(".AbstractPlatformTransactionManager")) {
            return Place.FINISHING;
        }
        if (isJdbc(type) || words.stream().anyMatch(DRIVER_WORDS::contains) || within(name, DRIVERS)) {
            return Place.DRIVER;
        }
        return method.equals("<clinit>") || isBarred(type, method, words) ? Place.BARRED : Place.SAFE;
    }

    private static boolean isBarred(Class<?> type, String method, List<String> words) {
        String name = type.getName();
        if (type.getClassLoader() == null || type.getClassLoader() == PLATFORM) {
            return within(name, SHARED_JDK)
                    || !SAFE_JDK_PACKAGES.contains(type.getPackageName()) && !within(name, SAFE_JDK_FAMILIES);
        }
        // Spring's interceptor only calls the method. Where the cache calls it, the cache is on the stack too.
        boolean cache = name.endsWith("Cache") && !words.isEmpty()
                || words.stream()
                                .anyMatch(word ->
                                        word.equals("cache") || word.equals("ehcache") || word.equals("cache2k"))
                        && !words.contains("interceptor");
        boolean passing = PASSING_METHODS.contains(method) || name.endsWith("Dispatcher");
        return cache || !passing && (within(name, SHARED) || within(name, SERVERS));
    }

    private static boolean isJdbc(Class<?> type) {
        return supertypes(type).anyMatch(each -> each.isInterface() && JDBC.contains(each.getPackageName()));
    }

    /** Returns it with all that it extends and implements. */
    static Stream<Class<?>> supertypes(Class<?> type) {
        return Stream.concat(
                Stream.of(type),
                Stream.concat(Stream.<Class<?>>ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                        .flatMap(Hazards::supertypes));
    }

    private static boolean within(String name, List<String> prefixes) {
        return prefixes.stream().anyMatch(name::startsWith);
    }
}
