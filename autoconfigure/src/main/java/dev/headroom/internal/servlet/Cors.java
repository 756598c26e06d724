package dev.headroom.internal.servlet;

import dev.headroom.Headroom;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.http.HttpHeaders;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.ClassUtils;
import org.springframework.util.PatternMatchUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.filter.CorsFilter;
import org.springframework.web.util.ServletRequestPathUtils;

/**
 * Gives a refusal the CORS headers that the application would have given, so that a page from an allowed origin can
 * read it. The filter runs before Spring Security, a {@code CorsFilter} and MVC, so it asks each of them.
 */
public final class Cors {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private static final boolean SECURITY =
            ClassUtils.isPresent("org.springframework.security.web.SecurityFilterChain", Cors.class.getClassLoader());

    private final ListableBeanFactory beans;
    private final SingletonSupplier<List<Source>> sources = SingletonSupplier.of(this::findSources);

    public Cors(ListableBeanFactory beans) {
        this.beans = beans;
    }

    void apply(HttpServletRequest request, HttpServletResponse response) {
        if (request.getHeader(HttpHeaders.ORIGIN) == null) {
            return;
        }
        HttpServletRequest bodiless = new Bodiless(request);
        HeadersOnly headers = new HeadersOnly(response);
        try {
            for (Source source : sources.obtain()) {
                source.apply(bodiless, headers);
                if (response.containsHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN)) {
                    response.addHeader(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS, HttpHeaders.RETRY_AFTER);
                    return;
                }
            }
        } catch (IOException | ServletException | RuntimeException ex) {
            logger.debug("Headroom refuses without CORS headers, because the application gives none", ex);
        }
    }

    private List<Source> findSources() {
        List<Source> found = new ArrayList<>();
        Set<Filter> registered = new HashSet<>();
        for (FilterRegistrationBean<?> registration : beans.getBeanProvider(FilterRegistrationBean.class)) {
            if (registration.getFilter() instanceof CorsFilter filter
                    && registered.add(filter)
                    && registration.isEnabled()) {
                found.add((request, response) -> {
                    if (covers(registration.getUrlPatterns(), request)) {
                        run(filter, request, response);
                    }
                });
            }
        }
        beans.getBeanProvider(CorsFilter.class)
                .orderedStream()
                .filter(registered::add)
                .forEach(filter -> found.add((request, response) -> run(filter, request, response)));
        if (SECURITY) {
            found.add(Security.source(beans));
        }
        CorsFilter mvc = new CorsFilter(Mvc.cors(beans));
        found.add((request, response) -> run(mvc, request, response));
        return found;
    }

    private static boolean covers(Collection<String> urlPatterns, HttpServletRequest request) {
        String path = request.getRequestURI().substring(request.getContextPath().length());
        return urlPatterns.isEmpty()
                || urlPatterns.stream()
                        .anyMatch(
                                pattern -> PatternMatchUtils.simpleMatch(pattern, path) || pattern.equals(path + "/*"));
    }

    private static void run(Filter filter, HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        filter.doFilter(request, response, (ignoredRequest, ignoredResponse) -> {});
    }

    private interface Source {
        void apply(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException;
    }

    /** Loaded only with Spring Security. */
    private static final class Security {

        static Source source(ListableBeanFactory beans) {
            List<SecurityFilterChain> chains = beans.getBeanProvider(SecurityFilterChain.class)
                    .orderedStream()
                    .toList();
            return (request, response) -> {
                ServletRequestPathUtils.parseAndCache(request);
                for (Filter filter : chains.stream()
                        .filter(chain -> chain.matches(request))
                        .findFirst()
                        .map(SecurityFilterChain::getFilters)
                        .orElse(List.of())) {
                    if (filter instanceof CorsFilter) {
                        run(filter, request, response);
                    }
                }
            };
        }
    }

    /** Keeps a CORS processor from answering a disallowed origin with its own 403. */
    private static final class HeadersOnly extends HttpServletResponseWrapper {

        HeadersOnly(HttpServletResponse response) {
            super(response);
        }

        @Override
        public void setStatus(int status) {
            throw new IllegalStateException("The origin is not allowed");
        }
    }
}
