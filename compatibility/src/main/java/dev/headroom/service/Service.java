package dev.headroom.service;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A service that can be made to leak. */
@SpringBootApplication
public class Service {

    public static void main(String[] args) {
        SpringApplication.run(Service.class, args);
    }

    @RestController
    public static class Api {

        private final Queue<byte[][]> kept = new ConcurrentLinkedQueue<>();

        @GetMapping("/hello")
        String hello() {
            return "hello";
        }

        @GetMapping("/keep")
        void keep() {
            kept.add(new byte[32][32 * 1024]);
        }

        @GetMapping("/release")
        void release() {
            kept.clear();
        }
    }
}
