package dev.headroom.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Keeps the table in docs/settings.md true. */
class DocumentedSettingsTest {

    private static final Pattern ROW = Pattern.compile("\\| `([a-z.\\[\\]-]+)` \\| (?:`(.*?)`|[^|]*) \\|.*");

    private static Map<String, String> documented() throws IOException {
        return Files.readAllLines(Path.of("../docs/settings.md")).stream()
                .map(ROW::matcher)
                .filter(Matcher::matches)
                .collect(
                        Collectors.toMap(row -> "headroom." + row.group(1), row -> Objects.toString(row.group(2), "")));
    }

    @Test
    void theTableListsEveryKeyAndNoOther() throws IOException {
        assertThat(documented().keySet())
                .containsExactlyInAnyOrderElementsOf(
                        UnknownKeys.keys(HeadroomProperties.class, "headroom").toList());
    }

    @Test
    void everyKeyHasIdeMetadataWithADescriptionAndTheDocumentedDefault() throws IOException {
        JsonNode metadata = JsonMapper.shared()
                .readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json")
                        .toFile());
        Map<String, String> defaults = new HashMap<>();
        for (JsonNode property : metadata.get("properties")) {
            assertThat(property.path("description").asString())
                    .as(property.toString())
                    .isNotBlank();
            defaults.put(
                    property.get("name").asString(),
                    property.path("defaultValue").asString(""));
        }
        Map<String, String> documented = new HashMap<>(documented());
        documented.keySet().removeIf(key -> key.contains("[n]"));

        assertThat(defaults).containsAllEntriesOf(documented).containsKey("headroom.routes");
    }
}
