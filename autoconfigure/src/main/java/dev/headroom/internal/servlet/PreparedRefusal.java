package dev.headroom.internal.servlet;

import dev.headroom.Reason;
import dev.headroom.internal.Pages;
import dev.headroom.servlet.RefusalWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.util.HtmlUtils;

/** The default refusal: a page, problem JSON or text, by {@code Accept}. All three are built at start-up. */
public final class PreparedRefusal implements RefusalWriter {

    private final Body html;
    private final Body json;
    private final Body text;

    /** @param page replaces the built-in page */
    public PreparedRefusal(int status, String message, Optional<byte[]> page) {
        HttpStatus known = HttpStatus.resolve(status);
        String problem =
                "{\"type\":\"about:blank\",\"title\":" + quote(known == null ? "Busy" : known.getReasonPhrase())
                        + ",\"status\":" + status + ",\"detail\":" + quote(message) + "}";
        this.html = new Body("text/html;charset=UTF-8", page.orElseGet(() -> builtInPage("Busy right now", message)));
        this.json = new Body(MediaType.APPLICATION_PROBLEM_JSON_VALUE, problem.getBytes(StandardCharsets.UTF_8));
        this.text = new Body("text/plain;charset=UTF-8", (message + "\n").getBytes(StandardCharsets.UTF_8));
    }

    static PreparedRefusal titled(int status, String title, String message) {
        return new PreparedRefusal(status, message, Optional.of(builtInPage(title, message)));
    }

    private static byte[] builtInPage(String title, String message) {
        return Pages.read("refusal.html")
                .replace("{{title}}", title)
                .replace("{{message}}", HtmlUtils.htmlEscape(message, "UTF-8"))
                .getBytes(StandardCharsets.UTF_8);
    }

    private static String quote(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (char c : text.toCharArray()) {
            if (c == '"' || c == '\\') {
                json.append('\\').append(c);
            } else if (c < ' ') {
                json.append(String.format("\\u%04x", (int) c));
            } else {
                json.append(c);
            }
        }
        return json.append('"').toString();
    }

    @Override
    public void write(HttpServletRequest request, HttpServletResponse response, Reason reason) throws IOException {
        Body body = choose(request.getHeader(HttpHeaders.ACCEPT));
        response.setContentType(body.type);
        response.setContentLength(body.bytes.length);
        response.getOutputStream().write(body.bytes);
    }

    private Body choose(@Nullable String accept) {
        Body best = json;
        double bestQuality = 0;
        try {
            for (MediaType type : MediaType.parseMediaTypes(accept)) {
                Body body = bodyFor(type);
                // Of two types with the same quality, a named one beats a wildcard.
                double quality = type.getQualityValue() - (type.isConcrete() ? 0 : 0.0001);
                if (body != null && quality > bestQuality) {
                    best = body;
                    bestQuality = quality;
                }
            }
        } catch (IllegalArgumentException malformed) {
            return json;
        }
        return best;
    }

    private @Nullable Body bodyFor(MediaType type) {
        if (type.includes(MediaType.APPLICATION_PROBLEM_JSON)
                || type.getSubtype().endsWith("json")) {
            return json;
        }
        if (type.includes(MediaType.TEXT_PLAIN)) {
            return text;
        }
        return type.includes(MediaType.TEXT_HTML) || type.includes(MediaType.APPLICATION_XHTML_XML) ? html : null;
    }

    private record Body(String type, byte[] bytes) {}
}
