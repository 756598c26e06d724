package dev.headroom.internal.actuate;

import dev.headroom.Headroom;
import dev.headroom.internal.Pages;
import dev.headroom.internal.Words;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.servlet.RouteRules;
import dev.headroom.internal.settings.InvalidSettingException;
import dev.headroom.internal.settings.Thresholds;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.util.MimeType;

/** What the endpoint offers over HTTP alone: the live page, and tuning. */
@EndpointWebExtension(endpoint = MemoryEndpoint.class)
public class MemoryWebExtension {

    /** It ends every answer with status 400. */
    static final String FIELDS = "The fields are mode, heapMinFree, poolThreshold, directMinFree, containerMinFree, and"
            + " route with cost or priority.";

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private static final String HTML = "text/html;charset=UTF-8";

    private final Guard guard;
    private final Report report;
    private final @Nullable RouteRules rules;

    /** @param rules null outside a servlet application */
    public MemoryWebExtension(Guard guard, Report report, @Nullable RouteRules rules) {
        this.guard = guard;
        this.report = report;
        this.rules = rules;
    }

    /**
     * The page is one response, so that it has the endpoint's exposure and security, and needs no other path. Without its
     * lower quality, Jersey would send it to a client that accepts anything.
     */
    @ReadOperation(produces = HTML + ";qs=0.5")
    public WebEndpointResponse<String> page() {
        String page = Pages.read("memory.html")
                .replace("/*style*/", Pages.read("memory.css"))
                .replace("/*script*/", Pages.read("chart.js") + Pages.read("memory.js"));
        return new WebEndpointResponse<>(page, MimeType.valueOf(HTML));
    }

    /** Boot 3 knows only Spring's own annotation for an optional parameter. */
    @WriteOperation
    @SuppressWarnings("deprecation")
    public WebEndpointResponse<Map<String, Object>> tune(
            @org.springframework.lang.Nullable String mode,
            @org.springframework.lang.Nullable String heapMinFree,
            @org.springframework.lang.Nullable String poolThreshold,
            @org.springframework.lang.Nullable String directMinFree,
            @org.springframework.lang.Nullable String containerMinFree,
            @org.springframework.lang.Nullable String route,
            @org.springframework.lang.Nullable String cost,
            @org.springframework.lang.Nullable String priority) {
        Fields given = new Fields()
                .with("mode", mode)
                .with("heapMinFree", heapMinFree)
                .with("poolThreshold", poolThreshold)
                .with("directMinFree", directMinFree)
                .with("containerMinFree", containerMinFree)
                .with("route", route)
                .with("cost", cost)
                .with("priority", priority);
        if (given.isEmpty()) {
            return badRequest("Nothing to change: the body has no field that Headroom knows.");
        }
        if (route == null && (cost != null || priority != null)) {
            return badRequest("A cost or a priority needs a route, such as 'GET /orders/{id}'.");
        }
        Thresholds thresholds = new Thresholds(mode, heapMinFree, poolThreshold, directMinFree, containerMinFree);
        Fields outcome = new Fields().with("changed", given);
        try {
            // The limits are checked before the route changes and take effect after it, so a bad value changes nothing.
            guard.tune(limits -> {
                Limits next = thresholds.applyTo(limits, guard.snapshot().reading());
                if (route != null) {
                    outcome.with(
                            "result", new RouteChange(route.strip(), cost, priority).applyTo(guard.limiter(), rules));
                }
                return next;
            });
        } catch (InvalidSettingException ex) {
            return badRequest(String.valueOf(ex.getMessage()));
        }
        logger.warn(
                "Headroom was tuned through its endpoint, until the next restart: " + Words.quoted(given.toString()));
        Fields answer = report.summary();
        answer.putAll(outcome);
        return new WebEndpointResponse<>(OperationResponseBody.of(answer));
    }

    private static WebEndpointResponse<Map<String, Object>> badRequest(String error) {
        return new WebEndpointResponse<>(
                OperationResponseBody.of(new Fields().with("error", error + " " + FIELDS)),
                WebEndpointResponse.STATUS_BAD_REQUEST);
    }
}
