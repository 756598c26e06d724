package dev.headroom.benchmarks.real;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** Exports the sales report, as a download or in the background. */
@RestController
class ExportController {

    private static final String VERSION = "sales-1";
    private static final long TIMEOUT_MILLIS = 120_000;

    private final Workbooks workbooks;

    ExportController(Workbooks workbooks) {
        this.workbooks = workbooks;
    }

    @GetMapping("/export")
    @Nullable
    ResponseEntity<byte[]> export(@RequestParam int rows, WebRequest request) throws IOException {
        if (request.checkNotModified(VERSION)) {
            return null;
        }
        return ResponseEntity.ok()
                .contentType(MediaType.parseMediaType(Workbooks.TYPE))
                .body(workbooks.sales(rows));
    }

    @GetMapping("/export/events")
    SseEmitter events(@RequestParam int rows) {
        SseEmitter emitter = new SseEmitter(TIMEOUT_MILLIS);
        new Thread(() -> build(rows, emitter)).start();
        return emitter;
    }

    private void build(int rows, SseEmitter emitter) {
        try {
            emitter.send(SseEmitter.event().name("started").data(rows));
            int bytes = workbooks.sales(rows).length;
            emitter.send(SseEmitter.event().name("done").data(bytes));
            emitter.complete();
        } catch (IOException | RuntimeException ex) {
            emitter.completeWithError(ex);
        }
    }
}
