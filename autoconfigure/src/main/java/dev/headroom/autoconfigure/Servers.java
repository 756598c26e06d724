package dev.headroom.autoconfigure;

import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** What is known of the web server before it starts. */
final class Servers {

    private static final int DEFAULT_THREADS = 200;

    private Servers() {}

    /** Boot prefers Tomcat where both servers are present. */
    static boolean isTomcat() {
        return ClassUtils.isPresent("org.apache.catalina.startup.Tomcat", Servers.class.getClassLoader());
    }

    /** Returns how many threads serve requests, or the largest int where they are virtual. Boot bounds Jetty's even then. */
    static int threads(Environment environment) {
        if (!isTomcat() && ClassUtils.isPresent("org.eclipse.jetty.server.Server", Servers.class.getClassLoader())) {
            return environment.getProperty("server.jetty.threads.max", Integer.class, DEFAULT_THREADS);
        }
        boolean virtual = environment.getProperty("spring.threads.virtual.enabled", Boolean.class, false)
                && Runtime.version().feature() >= 21;
        return virtual
                ? Integer.MAX_VALUE
                : environment.getProperty("server.tomcat.threads.max", Integer.class, DEFAULT_THREADS);
    }
}
