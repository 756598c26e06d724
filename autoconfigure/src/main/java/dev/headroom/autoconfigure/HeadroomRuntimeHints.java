package dev.headroom.autoconfigure;

import dev.headroom.internal.Pages;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;

/** What a native image cannot find by itself. Boot adds the hints for the properties and the endpoint. */
final class HeadroomRuntimeHints implements RuntimeHintsRegistrar {

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
        hints.resources().registerPattern(Pages.FOLDER + "*");
        hints.reflection()
                .registerTypeIfPresent(
                        classLoader, "com.sun.management.ThreadMXBean", MemberCategory.INVOKE_PUBLIC_METHODS);
    }
}
