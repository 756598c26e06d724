package dev.headroom.autoconfigure;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Reads {@code headroom.enabled} as the binder does, so that {@code off} and {@code no} are false as well. */
final class Enabled implements Condition {

    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
        return isOn(context.getEnvironment(), "headroom.enabled");
    }

    private static boolean isOn(Environment environment, String key) {
        return Binder.get(environment).bind(key, Boolean.class).orElse(true);
    }

    static final class Stopping implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return isOn(context.getEnvironment());
        }

        /** Beans ask this again at run time, since AOT processing has fixed what the conditions said at build time. */
        static boolean isOn(Environment environment) {
            return Enabled.isOn(environment, "headroom.enabled") && Enabled.isOn(environment, "headroom.stop.enabled");
        }
    }

    static final class Not implements Condition {

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return !new Enabled().matches(context, metadata);
        }
    }
}
