package dev.headroom.integration.jobs.office;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Serves a cheap route, and counts the background work that has been done. */
@EnableAsync
@EnableScheduling
@RestController
@SpringBootApplication
public class BackOffice {

    private final Map<String, Integer> done = new ConcurrentHashMap<>();

    public static void main(String[] args) {
        SpringApplication.run(BackOffice.class, args);
    }

    void count(String work) {
        done.merge(work, 1, Integer::sum);
    }

    @GetMapping("/done/{work}")
    int done(@PathVariable String work) {
        return done.getOrDefault(work, 0);
    }

    @GetMapping("/products/{id}")
    Map<String, String> product(@PathVariable String id) {
        return Map.of("id", id, "name", "Teapot");
    }
}
