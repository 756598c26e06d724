package dev.headroom.integration.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.headroom.Headroom;
import dev.headroom.Reservation;
import dev.headroom.autoconfigure.HeadroomAutoConfiguration;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.heap.Amount;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.report.RouteFigures;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;

/** A running application with Headroom, a database and no web server. */
final class Service implements AutoCloseable {

    private final ConfigurableApplicationContext context;

    Service(List<Class<?>> configurations, String... properties) {
        context = new SpringApplicationBuilder(Common.class)
                .sources(configurations.toArray(Class<?>[]::new))
                .web(WebApplicationType.NONE)
                .bannerMode(Banner.Mode.OFF)
                .registerShutdownHook(false)
                .properties("logging.level.root=off", "logging.level.dev.headroom=warn")
                .properties(properties)
                .run();
    }

    static void eventually(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(40))
                .until(condition);
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    Orders orders() {
        return bean(Orders.class);
    }

    /** Reserves half of the heap, so that work with a cost of {@link Orders#COST} must wait. */
    Reservation takeTheRoom() {
        Reservation reservation =
                bean(Headroom.class).tryReserve(Runtime.getRuntime().maxMemory() / 2, Duration.ofSeconds(30));
        assertThat(reservation.granted()).isTrue();
        return reservation;
    }

    /** Changes {@code headroom.heap.min-free}. Near 1, the heap is too full for any work. */
    void keepFree(double share) {
        bean(Guard.class)
                .tune(old -> new Limits(
                        old.mode(),
                        Amount.ofShare(share),
                        old.poolThreshold(),
                        old.directMinFree(),
                        old.containerMinFree(),
                        old.off(),
                        old.maxWait(),
                        old.askForCollections()));
    }

    void awaitWaitingJob() {
        eventually(() -> bean(Guard.class).snapshot().waiting() > 0);
    }

    int connectionsInUse() {
        return bean(HikariDataSource.class).getHikariPoolMXBean().getActiveConnections();
    }

    List<RouteFigures> routes() {
        return bean(Guard.class).routes();
    }

    /** Returns how many costs the routes keep apart. */
    long shapes() {
        return bean(Guard.class).limiter().routes().all().flatMap(Route::shapes).count();
    }

    @Override
    public void close() {
        context.close();
    }

    @Configuration(proxyBeanMethods = false)
    @AutoConfigurationPackage
    @EnableTransactionManagement(proxyTargetClass = true)
    @ImportAutoConfiguration(HeadroomAutoConfiguration.class)
    static class Common {

        @Bean
        HikariDataSource dataSource() {
            HikariDataSource pool = new HikariDataSource();
            pool.setJdbcUrl("jdbc:h2:mem:" + UUID.randomUUID());
            return pool;
        }

        @Bean
        JdbcTransactionManager transactionManager(HikariDataSource pool) {
            return new JdbcTransactionManager(pool);
        }

        @Bean
        Orders orders(HikariDataSource pool, Headroom headroom) {
            return new Orders(new JdbcTemplate(pool), headroom);
        }
    }
}
