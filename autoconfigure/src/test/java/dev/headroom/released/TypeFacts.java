package dev.headroom.released;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;

/** The public types outside {@code internal}, and their public members. */
final class TypeFacts {

    /** Starts the line of a method that an implementation must write. The type's name follows. */
    static final String ABSTRACT = "abstract ";

    private final List<String> facts = new ArrayList<>();

    private TypeFacts() {}

    static List<String> list() {
        TypeFacts types = new TypeFacts();
        new ClassFileImporter()
                .importPath("target/classes").stream()
                        .filter(type -> !type.getPackageName().contains(".internal"))
                        .map(JavaClass::reflect)
                        .filter(TypeFacts::visible)
                        .forEach(types::addType);
        return types.facts;
    }

    static String extensible(String type) {
        return "type " + type + " is extensible";
    }

    private static boolean visible(Class<?> type) {
        return type == null || Modifier.isPublic(type.getModifiers()) && visible(type.getEnclosingClass());
    }

    private void addType(Class<?> type) {
        String name = type.getName();
        facts.add("type " + name + variables(type.getTypeParameters()) + " is " + kind(type));
        if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed()) {
            facts.add(extensible(name));
        }
        if (type.isAnnotationPresent(FunctionalInterface.class)) {
            facts.add("type " + name + " is functional");
        }
        addSupertypes(name, ResolvableType.forClass(type));
        addMembers(name, type);
        Object[] constants = type.getEnumConstants();
        for (int i = 0; constants != null && i < constants.length; i++) {
            facts.add("constant " + name + " " + i + " " + ((Enum<?>) constants[i]).name());
        }
        RecordComponent[] components = type.getRecordComponents();
        for (int i = 0; components != null && i < components.length; i++) {
            facts.add("component " + name + " " + i + " " + components[i].getName());
        }
    }

    private static String kind(Class<?> type) {
        if (type.isInterface()) {
            return type.isAnnotation() ? "annotation" : "interface";
        }
        if (type.isEnum() || type.isRecord()) {
            return type.isEnum() ? "enum" : "record";
        }
        return Modifier.isAbstract(type.getModifiers()) ? "abstract class" : "class";
    }

    /** Follows only the project's own supertypes upwards, since the JDK's differ between versions. */
    private void addSupertypes(String name, ResolvableType type) {
        Stream.concat(Stream.of(type.getSuperType()), Stream.of(type.getInterfaces()))
                .filter(parent -> parent.toClass() != Object.class)
                .forEach(parent -> {
                    facts.add("type " + name + " extends " + parent);
                    if (own(parent.toClass())) {
                        addSupertypes(name, parent);
                    }
                });
    }

    private void addMembers(String name, Class<?> type) {
        for (Constructor<?> constructor : type.getConstructors()) {
            facts.add("constructor " + name + " " + signature(constructor));
        }
        for (Field field : type.getFields()) {
            facts.add("field " + name + " " + nameOf(field) + ": "
                    + field.getGenericType().getTypeName());
        }
        for (Method method : type.getMethods()) {
            String text = name + " " + nameOf(method) + signature(method) + ": "
                    + method.getGenericReturnType().getTypeName();
            if (own(method.getDeclaringClass()) && !method.isSynthetic()) {
                facts.add("method " + text);
            }
            if (Modifier.isAbstract(method.getModifiers())) {
                facts.add(ABSTRACT + text);
            }
        }
    }

    private static boolean own(Class<?> type) {
        return type.getName().startsWith("dev.headroom.");
    }

    private static String nameOf(Member member) {
        return (Modifier.isStatic(member.getModifiers()) ? "static " : "") + member.getName();
    }

    private static String signature(Executable code) {
        String checked = Arrays.stream(code.getExceptionTypes())
                .filter(type -> !RuntimeException.class.isAssignableFrom(type) && !Error.class.isAssignableFrom(type))
                .map(Class::getName)
                .sorted()
                .collect(Collectors.joining(", "));
        return variables(code.getTypeParameters()) + "(" + names(code.getGenericParameterTypes(), ", ")
                + (code.isVarArgs() ? "...)" : ")") + (checked.isEmpty() ? "" : " throws " + checked);
    }

    private static String variables(TypeVariable<?>[] variables) {
        return Arrays.stream(variables)
                .map(variable -> "<" + variable.getName() + " extends " + names(variable.getBounds(), " & ") + ">")
                .collect(Collectors.joining());
    }

    private static String names(Type[] types, String separator) {
        return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(separator));
    }
}
