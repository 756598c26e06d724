package dev.headroom.autoconfigure;

import java.util.Map;
import java.util.Set;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Whether a health group names the memory indicator, without which Boot then refuses to start. */
final class NamedInHealthGroup implements Condition {

    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
        return Binder.get(context.getEnvironment())
                .bind("management.endpoint.health.group", Bindable.mapOf(String.class, Group.class))
                .orElseGet(Map::of)
                .values()
                .stream()
                .anyMatch(group -> group.include.contains("memory") || group.exclude.contains("memory"));
    }

    record Group(
            @DefaultValue Set<String> include, @DefaultValue Set<String> exclude) {}
}
