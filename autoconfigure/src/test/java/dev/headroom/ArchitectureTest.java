package dev.headroom;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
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
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    private static final JavaClasses CODE = new ClassFileImporter().importPath("target/classes");

    private static final String[] CORE = {
        "dev.headroom",
        "..internal.reading",
        "..internal.heap",
        "..internal.sampler",
        "..internal.limiter",
        "..internal.checkpoint"
    };

    @Test
    void importsRunOneWay() {
        slices().matching("dev.headroom.(**)").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void theSamplerAndTheRequestPathShareNoField() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..internal.limiter")
                .should()
                .accessFieldWhere(describe(
                        "an instance field of the request path",
                        access -> access.getTargetOwner().getPackageName().endsWith(".admission")
                                && access.getTarget().resolveMember().stream()
                                        .noneMatch(field -> field.getModifiers().contains(JavaModifier.STATIC))))
                .check(CODE);
    }

    @Test
    void admissionIsPlainJava() {
        List<String> allowed = new ArrayList<>(List.of(CORE));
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
                        "RefusalWriter",
                        "HeadroomAutoConfiguration");
    }
}
