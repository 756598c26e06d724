package dev.headroom.internal.servlet;

import org.jspecify.annotations.Nullable;

/** The method in a route's name. HEAD counts as GET, and rare methods share one name so that routes stay few. */
enum RouteMethod {
    GET,
    POST,
    PUT,
    PATCH,
    DELETE,
    OPTIONS,
    OTHER;

    static RouteMethod of(@Nullable String method) {
        if (method == null) {
            return OTHER;
        }
        return switch (method) {
            case "GET", "HEAD" -> GET;
            case "POST" -> POST;
            case "PUT" -> PUT;
            case "PATCH" -> PATCH;
            case "DELETE" -> DELETE;
            case "OPTIONS" -> OPTIONS;
            default -> OTHER;
        };
    }
}
