package dev.headroom.internal.stack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.testing.Library;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RolesTest {

    @ParameterizedTest
    @CsvSource({
        "java.util.ArrayList, TRANSPARENT",
        "javax.imageio.ImageIO, WORK",
        "org.springframework.http.converter.StringHttpMessageConverter, WORK",
        "org.hibernate.Hibernate, PASSING",
        "java.lang.invoke.MethodHandle, PASSING",
        "org.springframework.transaction.interceptor.TransactionInterceptor, PASSING",
        "org.springframework.web.client.RestTemplate, PASSING_EXCEPTIONS",
        "org.apache.catalina.core.ApplicationFilterChain, ENTRY",
        "java.net.Socket, UNKNOWN",
        "java.util.concurrent.ThreadPoolExecutor, UNKNOWN",
        "org.apache.coyote.http11.Http11OutputBuffer, UNKNOWN",
        "org.assertj.core.api.Assertions, UNKNOWN",
        "org.hibernate.engine.jdbc.proxy.BlobProxy, DRIVER",
        "org.springframework.transaction.support.AbstractPlatformTransactionManager, FORBIDDEN",
        "java.lang.invoke.MethodHandleNatives, UNTOUCHABLE",
        "java.net.URLClassLoader, UNTOUCHABLE",
        "ch.qos.logback.classic.Logger, UNTOUCHABLE"
    })
    void aClassHasTheRoleOfItsLongestPrefixOrOfWhatItImplements(Class<?> type, Role role) {
        assertThat(new Roles(List.of("com.example")).of(type)).isEqualTo(role);
    }

    @Test
    void anApplicationInAWidePackageDoesNotClaimTheLibrariesInIt() {
        assertThat(new Roles(List.of("ch")).of(ch.qos.logback.classic.Logger.class))
                .isEqualTo(Role.UNTOUCHABLE);
    }

    @Test
    void anUnknownInterceptorIsOnlyKnownToPassExceptionsOn() {
        assertThat(new Roles(List.of()).of(Library.Advice.class)).isEqualTo(Role.PASSING_EXCEPTIONS);
    }
}
