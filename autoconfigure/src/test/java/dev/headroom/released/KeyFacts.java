package dev.headroom.released;

import dev.headroom.internal.settings.HeadroomProperties;
import java.lang.reflect.Parameter;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.core.ResolvableType;

/** The keys and their types. An enum is its values, and a duration includes the unit of a bare number. */
final class KeyFacts {

    private final List<String> facts = new ArrayList<>();

    private KeyFacts() {}

    static List<String> list() {
        KeyFacts keys = new KeyFacts();
        Class<?> root = HeadroomProperties.class;
        keys.addGroup(root.getAnnotation(ConfigurationProperties.class).value(), root);
        return keys.facts;
    }

    private void addGroup(String prefix, Class<?> group) {
        for (Parameter parameter : BeanUtils.getResolvableConstructor(group).getParameters()) {
            DurationUnit unit = parameter.getAnnotation(DurationUnit.class);
            addKey(
                    prefix + "." + DataObjectPropertyName.toDashedForm(parameter.getName()),
                    ResolvableType.forType(parameter.getParameterizedType()),
                    unit == null ? ChronoUnit.MILLIS : unit.value());
        }
    }

    private void addKey(String key, ResolvableType type, ChronoUnit unit) {
        Class<?> raw = type.toClass();
        if (raw.isRecord()) {
            addGroup(key, raw);
        } else if (raw == List.class) {
            addKey(key + "[]", type.getGeneric(0), unit);
        } else if (raw.isEnum()) {
            for (Object constant : raw.getEnumConstants()) {
                facts.add("key " + key + " takes " + lowerCase((Enum<?>) constant));
            }
        } else {
            facts.add("key " + key + ": " + type + (raw == Duration.class ? " in " + lowerCase(unit) : ""));
        }
    }

    private static String lowerCase(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
