package dev.headroom.autoconfigure;

import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.jvm.JvmReadings;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.report.Announcer;
import dev.headroom.internal.report.Observer;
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
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;

@Configuration(proxyBeanMethods = false)
@Conditional(Enabled.class)
@EnableConfigurationProperties(HeadroomProperties.class)
@Import({
    DiagnosisConfiguration.class,
    ServletConfiguration.class,
    StopConfiguration.class,
    JobConfiguration.class,
    EndpointConfiguration.class,
    HealthConfiguration.class,
    MeterConfiguration.class
})
@ImportRuntimeHints(HeadroomRuntimeHints.class)
class GuardConfiguration {

    @Bean(destroyMethod = "stop")
    Guard headroom(
            HeadroomProperties properties,
            ObjectProvider<Readings> replaced,
            ObjectProvider<Observer> observers,
            Dormancy dormancy,
            Environment environment) {
        Readings readings = replaced.getIfAvailable(JvmReadings::new);
        Limits limits = Settings.limits(properties, Guard.firstReading(readings, System.nanoTime()));
        Guard guard = new Guard(
                readings,
                System::nanoTime,
                limits,
                Servers.threads(environment),
                observers.stream().toList());
        if (dormancy.dormant()) {
            guard.sleep();
        }
        return guard;
    }

    @Bean
    Announcer headroomAnnouncer(ApplicationEventPublisher publisher) {
        return new Announcer(publisher::publishEvent);
    }

    @Bean
    Dormancy headroomDormancy(HeadroomProperties properties, ConfigurableEnvironment environment) {
        return Dormancy.of(properties, environment);
    }

    @Bean
    GuardLifecycle headroomLifecycle(
            Guard guard, Dormancy dormancy, ApplicationContext context, ObjectProvider<EndpointPaths> paths) {
        return new GuardLifecycle(guard, dormancy, context, paths);
    }
}
