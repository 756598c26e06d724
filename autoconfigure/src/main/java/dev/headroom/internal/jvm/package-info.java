/** The only code that reads {@code Runtime}, MXBeans or the operating system's files. */
@NullMarked
package dev.headroom.internal.jvm;

import org.jspecify.annotations.NullMarked;
