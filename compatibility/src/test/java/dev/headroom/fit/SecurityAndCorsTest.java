package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.annotation.Bean;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.UrlBasedCorsConfigurationSource;
import org.springframework.web.filter.CorsFilter;
import org.springframework.web.servlet.config.annotation.CorsRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

class SecurityAndCorsTest {

    private static final String ALLOWED = "https://shop.example";

    static Stream<Arguments> setups() {
        return Stream.of(
                Arguments.of(ThroughMvc.class, "open"),
                Arguments.of(ThroughFilter.class, "open"),
                Arguments.of(ThroughSecurity.class, "secured"));
    }

    @ParameterizedTest
    @MethodSource("setups")
    void onlyAnAllowedOriginCanReadTheRefusalAndNoSessionOrLoginIsInvolved(Class<?> cors, String security) {
        try (Running app = Running.with(List.of(cors), Running.DRILL, security + "=true")) {
            Http http = app.http();
            HttpResponse<String> preflight =
                    http.send("OPTIONS", "/shop", "", "Origin", ALLOWED, "Access-Control-Request-Method", "PUT");
            HttpResponse<String> allowed = http.send(
                    "PUT",
                    "/shop",
                    "a=%zz",
                    "Origin",
                    ALLOWED,
                    "Accept",
                    "text/html",
                    "Content-Type",
                    "application/x-www-form-urlencoded");
            HttpResponse<String> other = http.get("/shop", "Origin", "https://other.example");

            assertThat(preflight.statusCode()).isEqualTo(200);
            assertThat(allowed.headers().allValues("Access-Control-Allow-Origin"))
                    .containsExactly(ALLOWED);
            assertThat(allowed.headers().allValues("Access-Control-Expose-Headers"))
                    .contains("Retry-After");
            assertThat(other.headers().allValues("Access-Control-Allow-Origin")).isEmpty();
            assertThat(List.of(allowed, other)).allSatisfy(response -> {
                assertThat(response.statusCode()).isEqualTo(503);
                assertThat(response.body()).contains("Too many people");
                assertThat(response.headers().allValues("Set-Cookie")).isEmpty();
            });
            assertThat(http.get("/actuator/memory", "Accept", "text/html").statusCode())
                    .isEqualTo(security.equals("secured") ? 302 : 200);
        }
    }

    private static UrlBasedCorsConfigurationSource source() {
        CorsConfiguration configuration = new CorsConfiguration();
        configuration.addAllowedOrigin(ALLOWED);
        configuration.addAllowedMethod("*");
        UrlBasedCorsConfigurationSource source = new UrlBasedCorsConfigurationSource();
        source.registerCorsConfiguration("/**", configuration);
        return source;
    }

    static class ThroughMvc implements WebMvcConfigurer {

        @Override
        public void addCorsMappings(CorsRegistry registry) {
            registry.addMapping("/**").allowedOrigins(ALLOWED).allowedMethods("*");
        }
    }

    static class ThroughFilter {

        @Bean
        CorsFilter corsFilter() {
            return new CorsFilter(source());
        }
    }

    static class ThroughSecurity {

        @Bean
        UrlBasedCorsConfigurationSource corsConfigurationSource() {
            return source();
        }
    }
}
