package dev.headroom.internal.servlet;

import dev.headroom.internal.limiter.Origin;
import dev.headroom.internal.limiter.Permit;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Objects;

/** Tells what a request asks for and who asks. */
public final class Origins {

    Origin of(HttpServletRequest request) {
        long url = Objects.hash(request.getRequestURI(), request.getQueryString());
        return new Origin.Fixed(url, Objects.hashCode(request.getRemoteAddr()), null);
    }

    /** Notes a request that was refused. */
    void answered(Permit permit) {}
}
