/** Beans that an application may define to change what the servlet filter does. */
@NullMarked
package dev.headroom.servlet;

import org.jspecify.annotations.NullMarked;
