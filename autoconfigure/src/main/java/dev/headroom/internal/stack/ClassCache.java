package dev.headroom.internal.stack;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Function;

/**
 * Keeps a value for each class. A {@link ClassValue} would store it in the JDK's own classes, and so keep a removed
 * application's class loader alive. Thread-safe.
 */
final class ClassCache<T> {

    private final Map<Class<?>, T> values = Collections.synchronizedMap(new WeakHashMap<>());
    private final Function<Class<?>, T> compute;

    ClassCache(Function<Class<?>, T> compute) {
        this.compute = compute;
    }

    T get(Class<?> type) {
        T value = values.get(type);
        if (value == null) {
            // Outside the lock, since this may load classes.
            value = compute.apply(type);
            values.put(type, value);
        }
        return value;
    }
}
