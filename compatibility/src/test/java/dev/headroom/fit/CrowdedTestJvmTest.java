package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Headroom;
import dev.headroom.internal.guard.Guard;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestPropertySource;

/** A user's tests, in a JVM whose heap is over the limit that the application's own file sets. */
@DirtiesContext
@SpringBootTest(
        classes = Fixture.class,
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {"server.address=127.0.0.1", "spring.config.import=classpath:crowded.properties"})
class CrowdedTestJvmTest {

    @Test
    void aTestThatDoesNotNameHeadroomMeetsNoSamplerAndNoRefusal(
            @Value("${local.server.port}") int port, @Autowired Headroom headroom) {
        assertThat(((Guard) headroom).isRunning()).isFalse();
        assertThat(new Http(port).status("/shop")).isEqualTo(200);
        assertThat(headroom.tryReserve(1L << 40).granted()).isTrue();
    }

    @Nested
    @DirtiesContext
    @TestPropertySource(properties = "headroom.mode=drill")
    class WithADrill {

        @Test
        void everyRequestIsRefused(@Value("${local.server.port}") int port) {
            assertThat(new Http(port).status("/shop")).isEqualTo(503);
        }
    }

    @Nested
    @DirtiesContext
    @TestPropertySource(properties = "headroom.enabled=true")
    class WithAKeyOfItsOwn {

        @Test
        void theGuardIsReal(@Autowired Headroom headroom) {
            assertThat(headroom.tryReserve(1L << 40).granted()).isFalse();
        }
    }
}
