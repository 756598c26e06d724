package dev.headroom.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HazardsTest {

    @ParameterizedTest
    @CsvSource({
        "java.util.ArrayList, add, SAFE",
        "javax.imageio.ImageIO, read, SAFE",
        "org.hibernate.Hibernate, initialize, SAFE",
        "org.apache.catalina.core.ApplicationFilterChain, doFilter, SAFE",
        "org.springframework.cache.interceptor.CacheInterceptor, invoke, SAFE",
        "org.apache.catalina.core.ApplicationDispatcher, invoke, SAFE",
        "io.micrometer.core.instrument.AbstractTimer, record, SAFE",
        "java.util.ArrayList, <clinit>, BARRED",
        "java.util.concurrent.ConcurrentHashMap, computeIfAbsent, BARRED",
        "java.net.Socket, connect, BARRED",
        "org.apache.coyote.http11.Http11OutputBuffer, doWrite, BARRED",
        "org.springframework.cache.concurrent.ConcurrentMapCache, get, BARRED",
        "org.springframework.beans.factory.support.DefaultListableBeanFactory, getBean, BARRED",
        "org.hibernate.engine.jdbc.proxy.BlobProxy, getBytes, DRIVER",
        "org.springframework.transaction.support.AbstractPlatformTransactionManager, processCommit, FINISHING",
        "java.io.BufferedWriter, close, FINISHING",
        "java.net.URLClassLoader, findClass, UNTOUCHABLE",
        "ch.qos.logback.classic.Logger, info, UNTOUCHABLE"
    })
    void whatMayBeDoneFollowsFromTheCode(Class<?> type, String method, Place place) {
        assertThat(Hazards.of(type, method, false)).isEqualTo(place);
    }

    @ParameterizedTest
    @CsvSource({
        "org.springframework.web.servlet.DispatcherServlet, WRAPPING",
        "org.springframework.web.filter.RequestContextFilter, WRAPPING",
        "org.springframework.transaction.interceptor.TransactionInterceptor, WRAPPING",
        "org.springframework.aop.framework.ReflectiveMethodInvocation, WORK",
        "org.springframework.http.converter.StringHttpMessageConverter, WORK",
        "org.apache.catalina.servlets.DefaultServlet, WORK",
        "java.util.HashMap, NEITHER"
    })
    void aFrameworksOwnSettingUpIsToldFromTheWorkThatItWraps(Class<?> type, Layer layer) {
        assertThat(Layer.of(type, false)).isEqualTo(layer);
    }

    @Test
    void anOrderWaitsUntilTheRequestHasLeftAClassInitialiserAndASharedMap() {
        Run run = Entry.call(() -> {
            Checkpoint.current().stop(new StopOrder(1, true, false));

            assertThat(Initialised.DONE).isTrue();
            assertThat(new ConcurrentHashMap<String, Boolean>().computeIfAbsent("key", key -> passed()))
                    .isTrue();
            assertThatThrownBy(Checkpoint::pass).isInstanceOf(RequestStopped.class);
            assertThatThrownBy(Checkpoint::pass).isInstanceOf(RequestStopped.class);
            assertThatThrownBy(() -> Checkpoint.current().committing(true)).isInstanceOf(RequestStopped.class);
            return Checkpoint.current();
        });

        assertThat(run.stopped()).isTrue();
        assertThat(passed()).isTrue();
    }

    @Test
    void aPostThatHasCommittedIsStoppedOnlyAsTheLastResort() {
        Entry.call(() -> {
            Checkpoint.current().committing(true);

            Checkpoint.current().stop(new StopOrder(1, false, false));
            assertThat(passed()).isTrue();

            Checkpoint.current().stop(new StopOrder(1, false, true));
            return assertThatThrownBy(Checkpoint::pass).isInstanceOf(RequestStopped.class);
        });
    }

    private static boolean passed() {
        Checkpoint.pass();
        return true;
    }

    private static final class Initialised {
        static final boolean DONE = passed();
    }

    /** Stands for the filter, and for a POST. */
    private static final class Entry implements Run.Request {

        static <T> T call(Supplier<T> work) {
            Checkpoints checkpoints = new Checkpoints(() -> {});
            checkpoints.enable(List.of());
            Run run = checkpoints.enter(new Entry());
            try {
                return work.get();
            } finally {
                run.leave();
            }
        }

        @Override
        public boolean handedOff() {
            return false;
        }

        @Override
        public boolean idempotent() {
            return false;
        }
    }
}
