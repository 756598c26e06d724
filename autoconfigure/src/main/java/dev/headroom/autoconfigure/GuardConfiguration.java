package dev.headroom.autoconfigure;

import dev.headroom.internal.guard.Announcer;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.guard.Observer;
import dev.headroom.internal.jvm.JvmReadings;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.settings.HeadroomProperties;
import dev.headroom.internal.settings.Settings;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

@Configuration(proxyBeanMethods = false)
@Conditional(Enabled.class)
@EnableConfigurationProperties(HeadroomProperties.class)
@Import({
    DiagnosisConfiguration.class,
    ServletConfiguration.class,
    EndpointConfiguration.class,
    HealthConfiguration.class,
    MeterConfiguration.class
})
@ImportRuntimeHints(HeadroomRuntimeHints.class)
class GuardConfiguration {

    private static final int DEFAULT_THREADS = 200;

    @Bean(destroyMethod = "stop")
    Guard headroom(
            HeadroomProperties properties,
            ObjectProvider<Readings> replaced,
            ObjectProvider<Observer> observers,
            Environment environment) {
        Readings readings = replaced.getIfAvailable(JvmReadings::new);
        Limits limits = Settings.limits(properties, Guard.firstReading(readings, System.nanoTime()));
        return new Guard(
                readings,
                System::nanoTime,
                limits,
                serverThreads(environment),
                observers.stream().toList());
    }

    @Bean
    Announcer headroomAnnouncer(ApplicationEventPublisher publisher) {
        return new Announcer(publisher::publishEvent);
    }

    @Bean
    GuardLifecycle headroomLifecycle(Guard guard, ApplicationContext context, ObjectProvider<EndpointPaths> paths) {
        return new GuardLifecycle(guard, context, paths);
    }

    /** Boot prefers Tomcat where both servers are present. It bounds Jetty's threads even when they are virtual. */
    private static int serverThreads(Environment environment) {
        ClassLoader loader = GuardConfiguration.class.getClassLoader();
        if (ClassUtils.isPresent("org.eclipse.jetty.server.Server", loader)
                && !ClassUtils.isPresent("org.apache.catalina.startup.Tomcat", loader)) {
            return environment.getProperty("server.jetty.threads.max", Integer.class, DEFAULT_THREADS);
        }
        boolean virtual = environment.getProperty("spring.threads.virtual.enabled", Boolean.class, false)
                && Runtime.version().feature() >= 21;
        return virtual
                ? Integer.MAX_VALUE
                : environment.getProperty("server.tomcat.threads.max", Integer.class, DEFAULT_THREADS);
    }
}
