package dev.headroom.internal.sampler;

import dev.headroom.Reason;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Pressure;
import dev.headroom.internal.limit.Pressure.Level;
import dev.headroom.internal.reading.Reading;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies one rule to every kind of {@link Pressure}: shut above the limit, open when clearly or lastingly below. */
final class Pressures {

    private final List<Pressure> kinds = Pressure.all();
    private final Streak under = new Streak();

    private List<Level> levels = List.of();
    private @Nullable Level shut;

    List<Level> levels() {
        return levels;
    }

    /** Returns the level that refuses requests, if one does. */
    @Nullable
    Level update(Reading reading, long resting, Limits limits) {
        levels = kinds.stream()
                .map(kind -> kind.level(reading, resting, limits))
                .filter(Objects::nonNull)
                .toList();
        Reason before = shut == null ? Reason.NONE : shut.reason();
        shut = levels.stream()
                .filter(level -> level.value() > level.limit())
                .findFirst()
                .orElse(null);
        if (under.update(shut == null, reading.time()) < Verdict.SETTLE && shut == null) {
            shut = levels.stream()
                    .filter(level -> level.reason() == before
                            && level.value() > level.limit() - (level.max() - level.limit()) / 5)
                    .findFirst()
                    .orElse(null);
        }
        return shut;
    }
}
