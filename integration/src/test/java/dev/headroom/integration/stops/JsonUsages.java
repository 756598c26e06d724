package dev.headroom.integration.stops;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.gson.Gson;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import tools.jackson.databind.json.JsonMapper;

/** JSON libraries. Each stop meets a new mapper, whose caches are still to be filled. */
final class JsonUsages {

    private static final String ORDER = """
            {"id":1,"lines":[{"sku":"a","tags":{"size":"s"}},{"sku":"b","tags":{"colour":"red"}}]}""";

    private JsonUsages() {}

    static Usage jackson2() {
        return of(ObjectMapper::new, ObjectMapper::readValue, ObjectMapper::writeValueAsString);
    }

    static Usage jackson3() {
        return of(JsonMapper::new, JsonMapper::readValue, JsonMapper::writeValueAsString);
    }

    static Usage gson() {
        return of(
                Gson::new,
                (gson, in, type) -> gson.fromJson(new InputStreamReader(in, StandardCharsets.UTF_8), type),
                Gson::toJson);
    }

    private static <M> Usage of(Supplier<M> mappers, Read<M> read, Write<M> write) {
        AtomicReference<M> mapper = new AtomicReference<>(mappers.get());
        return SimpleUsage.of(
                        () -> write.text(mapper.get(), read.value(mapper.get(), Documents.of(ORDER), Order.class)),
                        () -> read.value(mapper.get(), Documents.endless("[", ORDER + ","), List.class))
                .forgetting(() -> mapper.set(mappers.get()));
    }

    record Order(long id, List<Line> lines) {}

    record Line(String sku, Map<String, String> tags) {}

    private interface Read<M> {
        Object value(M mapper, InputStream in, Class<?> type) throws IOException;
    }

    private interface Write<M> {
        String text(M mapper, Object value) throws IOException;
    }
}
