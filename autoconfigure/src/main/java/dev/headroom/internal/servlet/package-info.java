/** The servlet filter: finds a request's route, asks admission, and passes the request on or refuses it. */
@NullMarked
package dev.headroom.internal.servlet;

import org.jspecify.annotations.NullMarked;
