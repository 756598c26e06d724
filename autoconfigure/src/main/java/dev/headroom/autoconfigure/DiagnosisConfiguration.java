package dev.headroom.autoconfigure;

import dev.headroom.internal.actuate.Report;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.jvm.Hotspot;
import dev.headroom.internal.report.DumpFolder;
import dev.headroom.internal.report.HeapDumps;
import dev.headroom.internal.report.History;
import dev.headroom.internal.report.LeakForecast;
import dev.headroom.internal.report.Warnings;
import dev.headroom.internal.servlet.RouteYaml;
import dev.headroom.internal.settings.Declaration;
import dev.headroom.internal.settings.HeadroomProperties;
import java.nio.file.Path;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

@Configuration(proxyBeanMethods = false)
class DiagnosisConfiguration {

    @Bean
    History headroomHistory() {
        return new History(Clock.systemUTC());
    }

    @Bean
    LeakForecast headroomLeakForecast() {
        return new LeakForecast();
    }

    @Bean
    Warnings headroomWarnings() {
        return new Warnings();
    }

    @Bean
    DeclaredCosts headroomDeclaredCosts() {
        return new DeclaredCosts();
    }

    @Bean
    Declaration.Reader headroomDeclarations(Guard guard, DeclaredCosts costs, Environment environment) {
        return new Declaration.Reader(
                environment, guard.snapshot().heap().usage().max(), costs::add);
    }

    /** Always a bean, so that a build with AOT processing can still switch dumps on at run time. */
    @Bean
    HeapDumps headroomHeapDumps(HeadroomProperties properties, History history) {
        HeadroomProperties.HeapDump dump = properties.heapDump();
        DumpFolder folder = new DumpFolder(Path.of(dump.directory()), dump.keep(), Hotspot::dumpHeap);
        folder.removeUnfinished();
        return new HeapDumps(
                history, folder, dump.enabled() ? dump.after() : ChronoUnit.FOREVER.getDuration(), dump.minInterval());
    }

    @Bean
    Report headroomReport(
            Guard guard,
            History history,
            LeakForecast forecast,
            Warnings warnings,
            HeadroomProperties properties,
            ObjectProvider<RouteYaml> yaml) {
        return new Report(
                guard, history, forecast, warnings, properties.report().samples(), yaml.getIfAvailable());
    }
}
