package dev.headroom.internal.actuate;

import dev.headroom.Reason;
import dev.headroom.internal.checkpoint.Stops;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.heap.Heap;
import dev.headroom.internal.heap.Kind;
import dev.headroom.internal.heap.Pressure.Level;
import dev.headroom.internal.limiter.Counts;
import dev.headroom.internal.reading.SystemMemory;
import dev.headroom.internal.reading.Usage;
import dev.headroom.internal.report.History;
import dev.headroom.internal.report.LeakForecast;
import dev.headroom.internal.report.MemoryStatus;
import dev.headroom.internal.report.RequestFigures;
import dev.headroom.internal.report.RouteFigures;
import dev.headroom.internal.report.Sentences;
import dev.headroom.internal.report.Snapshot;
import dev.headroom.internal.report.Warnings;
import dev.headroom.internal.servlet.RouteYaml;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Lays out the guard's state as JSON. The field names are public API, and are listed in docs/operations.md. */
public final class Report {

    private final Guard guard;
    private final History history;
    private final LeakForecast forecast;
    private final Warnings warnings;
    private final boolean samples;
    private final @Nullable RouteYaml yaml;

    /** @param yaml null outside a servlet application */
    public Report(
            Guard guard,
            History history,
            LeakForecast forecast,
            Warnings warnings,
            boolean samples,
            @Nullable RouteYaml yaml) {
        this.guard = guard;
        this.history = history;
        this.forecast = forecast;
        this.warnings = warnings;
        this.samples = samples;
        this.yaml = yaml;
    }

    /** Returns the health details, with which the endpoint's fields begin. */
    Fields summary() {
        return summary(guard.snapshot());
    }

    private Fields summary(Snapshot snapshot) {
        Usage metaspace = snapshot.metaspace();
        List<String> current = new ArrayList<>(warnings.current());
        if (guard.failure() != null) {
            current.add("Readings fail with " + guard.failure() + ", so these figures are old.");
        }
        return new Fields()
                .with("state", snapshot.state())
                .with("mode", snapshot.limits().mode())
                .with("reason", snapshot.reason())
                .with("message", Sentences.state(snapshot))
                .with(
                        "heap",
                        standing(snapshot.heap())
                                .with(
                                        "presumableFree",
                                        snapshot.heap().usage().max()
                                                - snapshot.heap().usage().used()))
                .with(
                        "metaspace",
                        metaspace == null
                                ? status(snapshot, Kind.METASPACE)
                                : new Fields()
                                        .with("status", "watched")
                                        .with("max", metaspace.max())
                                        .with("used", metaspace.used()))
                .with(
                        "leak",
                        forecast.leak()
                                .map(leak -> new Fields()
                                        .with("suspected", true)
                                        .with("bytesPerMinute", leak.bytesPerMinute())
                                        .with("secondsToRefusal", leak.secondsToRefusal()))
                                .orElseGet(() -> new Fields().with("suspected", false)))
                .with("warnings", current);
    }

    Fields full() {
        Snapshot snapshot = guard.snapshot();
        MemoryStatus direct = snapshot.direct();
        Snapshot.LatestCollection collection = snapshot.latestCollection();
        Stops.Totals stops = guard.checkpoints().stops().totals();
        List<RouteFigures> routes = guard.routes();
        Fields fields = summary(snapshot)
                .with(
                        "estimate",
                        new Fields()
                                .with("live", snapshot.heap().resting())
                                .with(
                                        "ageMillis",
                                        TimeUnit.NANOSECONDS.toMillis(
                                                snapshot.reading().time() - collection.time()))
                                .with("source", collection.kind()))
                .with(
                        "pool",
                        new Fields()
                                .with("max", snapshot.reading().poolMax())
                                .with("limit", Heap.poolLimit(snapshot.reading(), snapshot.limits())))
                .with(
                        "direct",
                        direct == null
                                ? status(snapshot, Kind.DIRECT)
                                : standing(direct).with("status", "watched"))
                .with("container", container(snapshot))
                .with("thrashing", thrashing(snapshot))
                .with("counts", counts(snapshot, stops))
                .with("routes", routes.stream().map(Report::route).toList())
                .with("routesYaml", routesYaml(routes))
                .with("samples", samples ? SampleFields.of(snapshot.offenders()) : new Fields().with("status", "off"))
                .with(
                        "longestRunning",
                        guard.longestRunning().stream().map(Report::request).toList())
                .with("stops", stops.latest().stream().map(Report::stop).toList());
        fields.putAll(guard.readings().describe());
        return fields.with(
                        "changes",
                        history.changes().stream().map(Report::change).toList())
                .with("history", history.points().stream().map(Report::point).toList());
    }

    private String routesYaml(List<RouteFigures> routes) {
        if (yaml == null) {
            return "";
        }
        return yaml.text(routes.stream()
                .filter(route -> !route.declared())
                .map(route -> new RouteYaml.Learned(route.route(), route.cost(), route.leastCost(), route.confirmed()))
                .toList());
    }

    private Fields counts(Snapshot snapshot, Stops.Totals stops) {
        Counts counts = guard.limiter().counts();
        return new Fields()
                .with("admitted", counts.admitted())
                .with("refused", counts.refused())
                .with("wouldRefuse", counts.wouldRefuse())
                .with("stopped", stops.stopped())
                .with("wouldStop", stops.wouldStop())
                .with("inFlight", snapshot.inFlight())
                .with("waiting", snapshot.waiting())
                .with("collectionsAsked", snapshot.asked().count())
                .with(
                        "collectionsAskedMillis",
                        TimeUnit.NANOSECONDS.toMillis(snapshot.asked().nanos()));
    }

    private static Fields status(Snapshot snapshot, Kind kind) {
        return new Fields().with("status", snapshot.limits().watches(kind) ? "unavailable" : "off");
    }

    private static Fields standing(MemoryStatus standing) {
        return new Fields()
                .with("max", standing.usage().max())
                .with("allocated", standing.usage().used())
                .with("resting", standing.resting())
                .with("reserved", standing.reserved())
                .with("limit", standing.bounds().limit());
    }

    private static Fields container(Snapshot snapshot) {
        SystemMemory system = snapshot.reading().system();
        Level level = snapshot.level(Reason.CONTAINER).orElse(null);
        if (system == null || level == null) {
            return status(snapshot, Kind.CONTAINER);
        }
        return new Fields()
                .with("status", "watched")
                .with("scope", system.container() ? "container" : "host")
                .with("max", level.max())
                .with("used", level.value())
                .with("limit", level.limit() < level.max() ? level.limit() : null);
    }

    private static Fields thrashing(Snapshot snapshot) {
        return snapshot.level(Reason.THRASHING)
                .map(level -> new Fields()
                        .with("status", "watched")
                        .with("percent", level.value())
                        .with("limit", level.limit()))
                .orElseGet(() -> status(snapshot, Kind.THRASHING));
    }

    private static Fields route(RouteFigures route) {
        return new Fields()
                .with("route", route.route())
                .with("cost", route.cost())
                .with("directCost", route.directCost())
                .with("retained", route.retained())
                .with("declared", route.declared())
                .with("inFlight", route.inFlight())
                .with("refused", route.refused())
                .with("stopped", route.stopped());
    }

    private static Fields request(RequestFigures request) {
        Fields fields = new Fields()
                .with("route", request.route())
                .with("ageMillis", request.ageMillis())
                .with("cost", request.cost())
                .with("thread", request.thread());
        return SampleFields.add(fields, request.sample());
    }

    private static Fields stop(Stops.Stop stop) {
        Fields fields = at(stop.time().toEpochMilli())
                .with("route", stop.route())
                .with("size", stop.size())
                .with("alone", stop.alone())
                .with("frame", stop.frame());
        return SampleFields.add(fields, stop.sample());
    }

    private static Fields change(History.Change change) {
        return at(change.epochMillis())
                .with("state", change.state())
                .with("reason", change.reason())
                .with("message", change.message());
    }

    private static Fields point(History.Point point) {
        return at(point.epochMillis())
                .with("allocated", point.allocated())
                .with("resting", point.resting())
                .with("reserved", point.reserved())
                .with("limit", point.limit())
                .with("state", point.state());
    }

    private static Fields at(long epochMillis) {
        return new Fields().with("time", Instant.ofEpochMilli(epochMillis).toString());
    }
}
