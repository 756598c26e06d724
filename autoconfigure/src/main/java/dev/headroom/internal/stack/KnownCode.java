package dev.headroom.internal.stack;

import java.util.List;
import java.util.Map;

/**
 * The code whose role is known, by the beginning of its class name. The longest match decides, and a name that ends in
 * {@code $} is one class with those nested in it. A library becomes work by a test that stops it at each of its checkpoints.
 */
final class KnownCode {

    private static final String TRANSPARENT = """
            java.awt.image. java.io. java.lang. java.math. java.nio. java.text. java.util. jdk.internal.util.
            sun.awt.image. sun.nio.ch.ChannelInputStream$ sun.nio.cs. kotlin.
            dev.headroom.internal.checkpoint. dev.headroom.internal.data. dev.headroom.internal.guard.Guard$
            dev.headroom.internal.servlet.CheckedRequest$ dev.headroom.internal.servlet.Muted dev.headroom.internal.stack.
            org.apache.commons.compress. org.apache.commons.io.
            org.bson.BsonArray$ org.bson.BsonDocument$ org.bson.Document$
            org.hibernate.collection. org.hibernate.engine.internal. org.hibernate.event.service.
            org.hibernate.internal.util.collections.
            org.springframework.core.io. org.springframework.util.
            org.springframework.http.client.BufferingClientHttpResponseWrapper$
            """;

    private static final String WORK = """
            com.fasterxml.jackson. tools.jackson.
            com.microsoft.schemas. org.apache.poi. org.apache.xmlbeans. org.openxmlformats.
            org.apache.fontbox. org.apache.pdfbox.
            com.sun.imageio.plugins. javax.imageio. net.coobird.thumbnailator.
            com.sun.org.apache.xerces. com.sun.xml.internal.stream.
            org.bson.codecs. org.springframework.data.mongodb.core.convert.
            org.hibernate.sql.results.
            org.springframework.data.redis.serializer.
            org.springframework.http.converter. org.springframework.web.multipart.
            org.springframework.jdbc.core.BeanPropertyRowMapper$ org.springframework.jdbc.core.ColumnMapRowMapper$
            org.springframework.jdbc.core.RowMapperResultSetExtractor$
            """;

    private static final String PASSING = """
            java.lang.Thread$ java.lang.invoke.MethodHandle$ java.lang.reflect. java.security.AccessController$
            java.util.concurrent.CompletableFuture$ java.util.concurrent.ConcurrentHashMap$
            java.util.concurrent.Executors$RunnableAdapter$ java.util.concurrent.FutureTask$
            javax.security.auth.Subject$ javax.xml. kotlin.reflect.
            com.github.benmanes.caffeine.
            io.micrometer.core.instrument.AbstractTimer$ io.micrometer.core.instrument.composite.CompositeTimer$
            io.micrometer.observation.
            org.aspectj.runtime. org.hibernate.
            org.springframework.aop. org.springframework.cglib.proxy. org.springframework.core.
            org.springframework.cache.caffeine. org.springframework.cache.interceptor.
            org.springframework.dao. org.springframework.data. org.springframework.jdbc.core. org.springframework.orm.
            org.springframework.transaction.
            org.springframework.context.event. org.springframework.context.support.AbstractApplicationContext$
            org.springframework.resilience. org.springframework.retry. org.springframework.scheduling.
            org.springframework.security. org.springframework.validation.beanvalidation.MethodValidationInterceptor$
            org.springframework.web.filter. org.springframework.web.method. org.springframework.web.servlet.
            org.springframework.web.context.request.async.
            org.springframework.batch. org.springframework.messaging.
            org.springframework.amqp.listener.adapter. org.springframework.amqp.rabbit.listener.adapter.
            org.springframework.jms.listener.adapter. org.springframework.kafka.listener.adapter.
            """;

    private static final String PASSING_EXCEPTIONS = """
            com.mongodb. org.bson. org.springframework.data.mongodb.
            io.github.resilience4j.
            org.apache.hc.client5.http.impl.classic.CloseableHttpClient$ org.apache.http.impl.client.CloseableHttpClient$
            org.springframework.http.client. org.springframework.web.client. org.springframework.web.service.
            """;

    private static final String ENTRY = """
            dev.headroom.internal.jobs. dev.headroom.internal.servlet.
            jakarta.servlet.http.HttpServlet$ org.springframework.batch.core.step.AbstractStep$
            """;

    /**
     * The parts of the packages above that keep state for all requests. An HTTP client's interceptor is among them because
     * it holds a response that nothing closes if it throws.
     */
    private static final String UNKNOWN = """
            java.lang.Class java.lang.Module java.util.ResourceBundle java.util.ServiceLoader
            java.util.concurrent. java.util.prefs. javax.imageio.spi.
            org.apache.xmlbeans.impl.schema. org.bson.codecs.configuration. org.hibernate.cache.
            org.springframework.http.client.InterceptingClientHttpRequest$ org.springframework.util.Concurrent
            """;

    /** Kotlin's reflection keeps whatever its lazy values throw, and throws it at every later caller. */
    private static final String FORBIDDEN = """
            kotlin.reflect.jvm.internal.impl. org.hibernate.resource.transaction.
            """;

    /** Class loading and linking, logging, and the limiter. */
    private static final String UNTOUCHABLE = """
            java.lang.invoke. jdk.internal.loader. org.springframework.boot.loader.jar. org.springframework.boot.loader.net.
            org.springframework.boot.loader.zip. sun.net.www.protocol.jar.
            ch.qos.logback. java.io.PrintStream$ java.util.logging. org.apache.commons.logging. org.apache.log4j.
            org.apache.logging. org.jboss.log org.slf4j. org.tinylog.
            dev.headroom.internal.limiter.
            """;

    static final Map<Role, List<String>> PREFIXES = Map.of(
            Role.TRANSPARENT, words(TRANSPARENT),
            Role.WORK, words(WORK),
            Role.PASSING, words(PASSING),
            Role.PASSING_EXCEPTIONS, words(PASSING_EXCEPTIONS),
            Role.ENTRY, words(ENTRY),
            Role.UNKNOWN, words(UNKNOWN),
            Role.FORBIDDEN, words(FORBIDDEN),
            Role.UNTOUCHABLE, words(UNTOUCHABLE));

    /** Their locks guard one stream or one document, or a cache's entry that is simply left absent by a throw. */
    private static final List<String> HARMLESS_LOCKS = words("""
            java.io. java.util.zip. sun.nio.ch.ChannelInputStream sun.nio.cs.
            com.microsoft.schemas. org.apache.xmlbeans. org.openxmlformats.
            com.github.benmanes.caffeine. com.mongodb.internal.operation.
            """);

    private KnownCode() {}

    static boolean hasHarmlessLocks(Class<?> type) {
        return HARMLESS_LOCKS.stream().anyMatch(type.getName()::startsWith);
    }

    private static List<String> words(String text) {
        return List.of(text.strip().split("\\s+"));
    }
}
