package dev.headroom.integration.stops;

import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;

/** The libraries that are tried. Headroom knows nothing of the last three. */
enum Library {
    APACHE_4(at -> new Apache4Usage(at.http())),
    APACHE_5(at -> HttpUsages.apache5(at.http())),
    URL_CONNECTION(at -> HttpUsages.urlConnection(at.http())),
    JDK_CLIENT(at -> HttpUsages.jdkClient(at.http())),
    OKHTTP(at -> HttpUsages.okHttp(at.http())),
    REST_CLIENT_ON_URL_CONNECTION(at -> HttpUsages.restClient(at.http(), new SimpleClientHttpRequestFactory())),
    REST_CLIENT_ON_JDK_CLIENT(at -> HttpUsages.restClient(at.http(), new JdkClientHttpRequestFactory())),
    HTTP_INTERFACE_ON_APACHE_5(at -> HttpUsages.httpInterface(at.http())),
    JDBC_ON_POSTGRESQL(at -> SqlUsages.jdbc(at.postgres())),
    JDBC_ON_MARIADB(at -> SqlUsages.jdbc(at.mariadb())),
    JPA_ON_POSTGRESQL(at -> SqlUsages.jpa(at.postgres())),
    JPA_ON_MARIADB(at -> SqlUsages.jpa(at.mariadb())),
    MONGODB(at -> new MongoUsage(at.mongodb())),
    LETTUCE(at -> RedisUsages.lettuce(at.redis())),
    RESILIENCE4J(at -> CallbackUsages.resilience4j()),
    SPRING_RETRY(at -> CallbackUsages.springRetry()),
    FRAMEWORK_RETRY(at -> CallbackUsages.frameworkRetry()),
    CAFFEINE(at -> CallbackUsages.caffeine()),
    KOTLIN_REFLECTION(at -> CallbackUsages.kotlinReflection()),
    JACKSON_2(at -> JsonUsages.jackson2()),
    JACKSON_3(at -> JsonUsages.jackson3()),
    POI(at -> DocumentUsages.poi()),
    PDFBOX(at -> DocumentUsages.pdfBox()),
    THUMBNAILATOR(at -> DocumentUsages.thumbnailator()),
    JDK_XML(at -> DocumentUsages.xml()),
    JEDIS(at -> RedisUsages.jedis(at.redis())),
    GSON(at -> JsonUsages.gson()),
    GUAVA_CACHE(at -> CallbackUsages.guava());

    private final Opener opener;

    Library(Opener opener) {
        this.opener = opener;
    }

    Usage open(Addresses addresses) throws Exception {
        return opener.open(addresses);
    }

    private interface Opener {
        Usage open(Addresses addresses) throws Exception;
    }
}
