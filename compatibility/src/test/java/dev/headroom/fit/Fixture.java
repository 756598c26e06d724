package dev.headroom.fit;

import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;

/** An application with one route for each way in which a request can end. */
@EnableAutoConfiguration
@EnableWebSocket
@Import(Fixture.Api.class)
class Fixture implements WebSocketConfigurer {

    @Bean
    SecurityFilterChain security(HttpSecurity http, Environment environment) throws Exception {
        if (environment.containsProperty("secured")) {
            return http.cors(Customizer.withDefaults())
                    .formLogin(Customizer.withDefaults())
                    .httpBasic(Customizer.withDefaults())
                    .authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .build();
        }
        return http.csrf(csrf -> csrf.disable()).cors(cors -> cors.disable()).build();
    }

    @Override
    public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
        registry.addHandler(new TextWebSocketHandler(), "/socket");
    }

    @RestController
    static class Api {

        final BlockingQueue<DeferredResult<String>> pending = new LinkedBlockingQueue<>();
        final CountDownLatch finish = new CountDownLatch(1);

        @RequestMapping({"/shop", "/shop/{id}", "/actuator-report"})
        String shop() {
            return "shop";
        }

        @GetMapping("/work/deferred")
        DeferredResult<String> deferred(@RequestParam(defaultValue = "20000") long timeout) {
            DeferredResult<String> result = new DeferredResult<>(timeout);
            pending.add(result);
            return result;
        }

        @GetMapping("/work/twice")
        Callable<Callable<String>> twice() {
            return () -> () -> "twice";
        }

        @GetMapping("/work/blocking")
        String blocking() throws InterruptedException {
            return "finished " + finish.await(20, TimeUnit.SECONDS);
        }

        @GetMapping("/work/throw")
        String fail(@RequestParam boolean error) {
            if (error) {
                throw new LinkageError("as thrown");
            }
            throw new IllegalStateException("as thrown");
        }

        @GetMapping("/work/silence")
        SseEmitter silence() {
            return new SseEmitter(60_000L);
        }

        @GetMapping("/work/events")
        SseEmitter events() throws IOException {
            SseEmitter emitter = new SseEmitter(60_000L);
            emitter.send("first");
            return emitter;
        }
    }
}
