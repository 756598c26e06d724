package dev.headroom.internal.actuate;

import dev.headroom.internal.Words;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/** An ordered JSON object, made of values that any version of Jackson writes alike. */
final class Fields extends LinkedHashMap<String, Object> {

    /** Adds a field, unless its value is absent. */
    Fields with(String name, @Nullable Object value) {
        if (value != null) {
            put(name, value instanceof Enum<?> constant ? Words.of(constant) : value);
        }
        return this;
    }
}
