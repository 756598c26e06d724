package dev.headroom.testing;

import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;

/** Stands for a library that Headroom does not know. */
public final class Library {

    private Library() {}

    public static <T> T call(Supplier<T> callback) {
        return callback.get();
    }

    public static final class Advice implements MethodInterceptor {
        @Override
        public Object invoke(MethodInvocation invocation) throws Throwable {
            return invocation.proceed();
        }
    }
}
