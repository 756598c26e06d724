package dev.headroom.autoconfigure;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Reads {@code headroom.enabled} as the binder does, so that {@code off} and {@code no} are false as well. */
final class Enabled implements Condition {

    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
        return isOn(context, "headroom.enabled");
    }

    private static boolean isOn(ConditionContext context, String key) {
        return Binder.get(context.getEnvironment()).bind(key, Boolean.class).orElse(true);
    }

    static final class Stopping implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return isOn(context, "headroom.stop.enabled");
        }
    }

    static final class Not implements Condition {

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return !new Enabled().matches(context, metadata);
        }
    }
}
