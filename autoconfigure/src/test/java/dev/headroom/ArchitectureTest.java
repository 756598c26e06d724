package dev.headroom;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {

    private static final JavaClasses CODE = new ClassFileImporter().importPath("target/classes");

    private static final String INTERNAL = "dev.headroom.internal";

    private static final String[] CORE = {
        "dev.headroom",
        "..internal.reading",
        "..internal.cost",
        "..internal.heap",
        "..internal.brake",
        "..internal.sampler",
        "..internal.limiter",
        "..internal.checkpoint"
    };

    @Test
    void importsRunOneWay() {
        slices().matching("dev.headroom.(**)").should().beFreeOfCycles().check(CODE);
    }

    @ParameterizedTest
    @CsvSource({
        "reading, ''",
        "checkpoint, ''",
        "jvm, reading",
        "heap, reading",
        "cost, reading",
        "limiter, reading heap cost checkpoint",
        "brake, reading heap cost checkpoint limiter",
        "report, reading heap cost checkpoint limiter",
        "sampler, reading heap cost checkpoint limiter brake report",
        "servlet, limiter checkpoint settings heap",
        "jobs, limiter checkpoint settings guard report",
        "stack, checkpoint",
        "data, checkpoint"
    })
    void aPackageUsesOnlyThoseBelowIt(String name, String below) {
        String[] allowed = Stream.of((name + " " + below).split(" "))
                .map(each -> INTERNAL + "." + each)
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(INTERNAL + "." + name)
                .should()
                .dependOnClassesThat(resideInAPackage(INTERNAL + ".*").and(resideOutsideOfPackages(allowed)))
                .check(CODE);
    }

    @Test
    void theCoreIsPlainJava() {
        List<String> allowed = new ArrayList<>(List.of(CORE));
        allowed.add("..internal.report");
        allowed.addAll(List.of(
                "java.lang",
                "java.lang.annotation",
                "java.lang.invoke",
                "java.lang.runtime",
                "java.util..",
                "java.time",
                "org.jspecify.."));
        classes()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed.toArray(String[]::new))
                .check(CODE);
    }

    @Test
    void onlyOnePackageReadsTheJvm() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..internal.jvm")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.lang.management", "javax.management", "com.sun.management")
                .orShould()
                .callMethod(Runtime.class, "getRuntime")
                .check(CODE);
    }

    @Test
    void thePublicTypesAreTheseAndNoMore() {
        assertThat(CODE.stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(type -> !type.getPackageName().contains(".internal"))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder(
                        "Headroom",
                        "HeadroomRoute",
                        "Reservation",
                        "State",
                        "Reason",
                        "Priority",
                        "StateChangedEvent",
                        "PriorityResolver",
                        "CallerResolver",
                        "RefusalWriter",
                        "HeadroomAutoConfiguration");
    }
}
