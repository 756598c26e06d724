package dev.headroom.internal.servlet;

import dev.headroom.Headroom;
import dev.headroom.internal.settings.InvalidSettingException;
import dev.headroom.internal.settings.Settings;
import dev.headroom.servlet.CallerResolver;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Finds out who has sent a request: by the application's resolver, else the configured header, else the address. */
public final class Callers {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private final CallerResolver resolver;
    private final @Nullable String header;
    private final AtomicBoolean warned = new AtomicBoolean();

    public Callers(CallerResolver resolver, @Nullable String header) {
        this.resolver = resolver;
        this.header = Settings.given(header);
        if (this.header != null && !this.header.matches("[\\w!#$%&'*+.^`|~-]+")) {
            throw new InvalidSettingException(
                    "headroom.caller.header",
                    header,
                    "is not the name of a header",
                    "Write one name, such as X-Api-Key, or leave the key out.");
        }
    }

    Caller of(HttpServletRequest request) {
        String name = resolve(request);
        if (name == null && header != null) {
            name = Settings.given(request.getHeader(header));
        }
        if (name != null) {
            return new Caller(name, true);
        }
        return new Caller(Objects.requireNonNullElse(request.getRemoteAddr(), ""), false);
    }

    private @Nullable String resolve(HttpServletRequest request) {
        try {
            return Settings.given(resolver.resolve(request));
        } catch (RuntimeException | LinkageError ex) {
            if (!warned.getAndSet(true)) {
                logger.warn(
                        "The CallerResolver failed. Where it does, Headroom tells callers apart by headroom.caller.header"
                                + " or the remote address. This is logged once.",
                        ex);
            }
            return null;
        }
    }

    /** @param secret whether the name may be a credential, which an address is not */
    record Caller(String name, boolean secret) {}
}
