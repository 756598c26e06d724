package dev.headroom;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares how the requests of a Spring MVC handler or a Jersey resource are admitted. One on a method replaces one on
 * its class, and an entry of {@code headroom.routes} that matches a request replaces both.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface HeadroomRoute {

    /** The order in which they are refused. */
    Priority priority() default Priority.NORMAL;

    /** The heap that one holds, such as {@code 40MB}, {@code 5%} or <code>${report.cost}</code>. Learned if empty. */
    String cost() default "";

    /** Whether they are never refused, delayed or stopped. */
    boolean exempt() default false;
}
