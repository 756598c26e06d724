package dev.headroom.fit.tomcat;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.fit.Forked;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

class WarIT {

    @Test
    void anUndeployedWarLeavesNoClassLoaderBehind(@TempDir Path folder) throws IOException {
        Path lib = Files.createDirectories(folder.resolve("war/WEB-INF/lib"));
        Path classes = lib.resolveSibling("classes");
        List<String> host = new ArrayList<>(List.of("target/test-classes"));
        for (String entry : Forked.classPathWithout(
                ".*(security|webflux|jersey|hibernate|spring-(orm|jdbc)|h2-|reactor|netty|test|junit|mockito|byte-buddy|assertj|surefire|xmlunit).*")) {
            Path source = Path.of(entry).toAbsolutePath();
            if (source.getFileName().toString().matches("tomcat-embed-(core|el).*|jakarta.annotation.*")) {
                host.add(entry);
            } else if (Files.isDirectory(source)) {
                FileSystemUtils.copyRecursively(source, classes);
            } else if (!entry.contains("tomcat-embed")) {
                Files.copy(source, lib.resolve(source.getFileName()));
            }
        }
        String initializer = WarInitializer.class.getName().replace('.', '/') + ".class";
        Files.createDirectories(classes.resolve(initializer).getParent());
        Files.copy(Path.of("target/test-classes", initializer), classes.resolve(initializer));

        try (Forked tomcat = new Forked(List.of(
                "-XX:SoftRefLRUPolicyMSPerMB=0",
                "-Dheadroom.mode=drill",
                "-cp",
                String.join(File.pathSeparator, host),
                WarHost.class.getName(),
                folder.toString()))) {
            assertThat(tomcat.awaitLine("Status: (\\d+)")).isEqualTo("503");
            assertThat(tomcat.awaitLine("GcActivity: (\\w+)"))
                    .as(tomcat.output())
                    .isEqualTo("true");
            assertThat(tomcat.output()).doesNotContain("failed to stop it");
        }
    }
}
