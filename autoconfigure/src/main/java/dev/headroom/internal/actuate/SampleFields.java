package dev.headroom.internal.actuate;

import dev.headroom.internal.checkpoint.Sample;
import dev.headroom.internal.report.Offender;
import dev.headroom.internal.report.Offenders;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lays out the only fields of the endpoint that hold what clients have sent. */
final class SampleFields {

    private SampleFields() {}

    static Fields of(Offenders.Ranking ranking) {
        return new Fields()
                .with("status", "watched")
                .with("paths", rows("path", ranking.paths()))
                .with("callers", rows("caller", ranking.callers()));
    }

    private static List<Fields> rows(String key, List<Offender> offenders) {
        return offenders.stream()
                .map(offender -> new Fields()
                        .with(key, offender.name())
                        .with("percent", offender.percent())
                        .with("cost", offender.cost())
                        .with("requests", offender.requests())
                        .with("refused", offender.refused())
                        .with("traceId", ifKnown(offender.traceId())))
                .toList();
    }

    static Fields add(Fields fields, @Nullable Sample sample) {
        if (sample == null) {
            return fields;
        }
        return fields.with("path", sample.path())
                .with("caller", sample.caller())
                .with("traceId", ifKnown(sample.traceId()));
    }

    private static @Nullable String ifKnown(String traceId) {
        return traceId.isEmpty() ? null : traceId;
    }
}
