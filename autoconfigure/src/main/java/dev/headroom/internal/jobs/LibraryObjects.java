package dev.headroom.internal.jobs;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.util.ReflectionUtils;

/**
 * Finds the parts that a library has built an object from, such as the steps of a job. The libraries have no getters for
 * many of them, and move their classes between major versions, so this follows fields and names none.
 *
 * <p>It reads only the fields that classes of the given packages declare, and the JDK's collections in them. So it never
 * enters the application's objects, and never calls through a scoped proxy.
 */
final class LibraryObjects {

    private final Pattern classNames;

    /** @param classNames a regular expression for the classes whose fields are followed */
    LibraryObjects(String classNames) {
        this.classNames = Pattern.compile(classNames);
    }

    /** Returns the root and all that its fields lead to, each once. */
    List<Object> reachableFrom(Object root) {
        List<Object> found = new ArrayList<>();
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> pending = new ArrayDeque<>(List.of(root));
        while (!pending.isEmpty()) {
            Object next = pending.remove();
            if (!seen.add(next)) {
                continue;
            }
            found.add(next);
            for (Object part : partsOf(next)) {
                if (part != null) {
                    pending.add(part);
                }
            }
        }
        return found;
    }

    /** Returns the instance fields that the library declares for this object, made accessible. */
    List<Field> fieldsOf(Object object) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
            if (!classNames.matcher(type.getName()).matches()) {
                continue;
            }
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    ReflectionUtils.makeAccessible(field);
                    fields.add(field);
                }
            }
        }
        return fields;
    }

    private Collection<?> partsOf(Object object) {
        boolean ofJdk = object.getClass().getName().startsWith("java.util.");
        if (ofJdk && object instanceof Collection<?> collection) {
            return collection;
        }
        if (ofJdk && object instanceof Map<?, ?> map) {
            return map.values();
        }
        return fieldsOf(object).stream()
                .map(field -> ReflectionUtils.getField(field, object))
                .toList();
    }
}
