package dev.headroom.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the code to what each release offered, which {@code src/test/resources/released} lists one fact to a line.
 *
 * <p>To record a release, run this test and copy {@code target/surface.txt} there as {@code <version>.txt}. A field that
 * appears only sometimes is listed only if {@link ActuatorFacts} makes it appear. Never edit an earlier release's file.
 */
class ReleasedSurfaceTest {

    private static final SortedSet<String> TODAY = new TreeSet<>();

    @BeforeAll
    static void listTodaysSurface() throws IOException {
        TODAY.addAll(TypeFacts.list());
        TODAY.addAll(KeyFacts.list());
        TODAY.addAll(ActuatorFacts.list());
        Files.writeString(Path.of("target/surface.txt"), String.join("\n", TODAY) + "\n");
    }

    static List<Path> releases() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/released"))) {
            return files.filter(file -> file.toString().endsWith(".txt"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void whatWasReleasedIsStillThereWithTheSameType(Path release) throws IOException {
        // An abstract method may gain a body. Its "method" line holds its signature.
        List<String> gone = Files.readAllLines(release).stream()
                .filter(fact -> !fact.startsWith(TypeFacts.ABSTRACT) && !TODAY.contains(fact))
                .toList();

        assertThat(gone)
                .withFailMessage(
                        "These lines of %s no longer hold. What is released stays for good, so restore them."
                                + " Today's lines are in target/surface.txt.%n%s",
                        release.getFileName(), String.join("\n", gone))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("releases")
    void aClassThatImplementsAReleasedInterfaceHasNoNewMethodToWrite(Path release) throws IOException {
        List<String> released = Files.readAllLines(release);
        List<String> gained = TODAY.stream()
                .filter(fact -> fact.startsWith(TypeFacts.ABSTRACT) && !released.contains(fact))
                .filter(fact -> released.contains(TypeFacts.extensible(fact.split(" ")[1])))
                .toList();

        assertThat(gained)
                .withFailMessage(
                        "These methods are not abstract in %s. A class written for that release must still compile,"
                                + " so give them a default body.%n%s",
                        release.getFileName(), String.join("\n", gained))
                .isEmpty();
    }
}
