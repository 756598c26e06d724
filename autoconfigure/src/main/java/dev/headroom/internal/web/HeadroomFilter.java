package dev.headroom.internal.web;

import dev.headroom.internal.admission.Admission;
import dev.headroom.internal.admission.Ticket;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Supplier;
import org.springframework.http.HttpHeaders;
import org.springframework.util.function.SingletonSupplier;

/** Asks admission once for each request, and releases what it reserved exactly once. */
public final class HeadroomFilter implements Filter {

    private final Admission admission;
    private final Supplier<Classifier> classifier;
    private final Refusals refusals;

    /** @param classifier is first called on the first request, when the application's handlers are known */
    public HeadroomFilter(Admission admission, Supplier<Classifier> classifier, Refusals refusals) {
        this.admission = admission;
        this.classifier = SingletonSupplier.of(classifier)::obtain;
        this.refusals = refusals;
    }

    @Override
    public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        HttpServletResponse response = (HttpServletResponse) servletResponse;
        Classifier.Match match = classifier.get().match(request);
        if (match == null) {
            chain.doFilter(request, response);
            return;
        }
        long bodyLength = bodyLength(request);
        Ticket ticket = admission.admit(
                match.route(), Shapes.of(request, bodyLength, match.catchAll()), match.priority(), bodyLength);
        if (!ticket.granted()) {
            refusals.refuse(request, response, ticket.reason());
            return;
        }
        boolean returned = false;
        try {
            chain.doFilter(request, response);
            returned = true;
        } finally {
            Release.whenDone(ticket, request, response, returned);
        }
        if (!match.known()) {
            classifier.get().learn(request);
        }
    }

    /** Returns the length of the body, or -1 for a body of unknown length. */
    static long bodyLength(HttpServletRequest request) {
        long length = request.getContentLengthLong();
        if (length >= 0) {
            return length;
        }
        // HTTP/2 announces a body by neither header.
        return request.getHeader(HttpHeaders.TRANSFER_ENCODING) != null || request.getContentType() != null ? -1 : 0;
    }
}
