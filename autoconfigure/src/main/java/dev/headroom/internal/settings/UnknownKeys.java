package dev.headroom.internal.settings;

import dev.headroom.internal.Words;
import java.lang.reflect.ParameterizedType;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Finds {@code headroom.*} keys that bind to nothing, and the real key that each is nearest to. */
public final class UnknownKeys {

    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("headroom");

    private UnknownKeys() {}

    /** Returns one warning for each unknown key. */
    public static List<String> in(Environment environment) {
        List<String> known = keys(HeadroomProperties.class, "headroom").toList();
        Set<String> warnings = new LinkedHashSet<>();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource names) {
                // In an environment variable, an underscore stands for a dot or a dash.
                String ignored = source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource
                        ? "[^a-z]"
                        : "\\[\\w*]|[^a-z0-9.]";
                names.stream()
                        .filter(ROOT::isAncestorOf)
                        .map(ConfigurationPropertyName::toString)
                        .filter(name -> !isKnown(name, known, ignored))
                        .forEach(name -> warnings.add("Headroom ignores the unknown key " + Words.quoted(name)
                                + ". Did you mean '" + nearest(name, known) + "'?"));
            }
        }
        return List.copyOf(warnings);
    }

    /** Returns every key, with {@code [n]} for the index of a list of entries. */
    static Stream<String> keys(Class<?> type, String prefix) {
        return Arrays.stream(type.getRecordComponents()).flatMap(component -> {
            String key = prefix + "."
                    + component.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
            if (component.getGenericType() instanceof ParameterizedType list
                    && list.getActualTypeArguments()[0] instanceof Class<?> entry
                    && entry.isRecord()) {
                return keys(entry, key + "[n]");
            }
            return component.getType().isRecord() ? keys(component.getType(), key) : Stream.of(key);
        });
    }

    /** A key with nothing under it, such as an empty {@code routes:}, is harmless. */
    private static boolean isKnown(String name, List<String> known, String ignored) {
        String plain = name.replaceAll(ignored, "");
        return name.equals("headroom.routes")
                || known.stream()
                        .anyMatch(key ->
                                key.replace("[n]", "").replaceAll(ignored, "").equals(plain));
    }

    private static String nearest(String name, List<String> known) {
        String last = name.substring(name.lastIndexOf('.'));
        // A key at the wrong level is a likelier slip than many wrong letters.
        return Collections.min(
                known, Comparator.comparingInt(key -> distance(name, key) - (key.endsWith(last) ? 2 : 0)));
    }

    /** The number of letters to insert, delete or replace. */
    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
