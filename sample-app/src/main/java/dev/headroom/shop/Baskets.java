package dev.headroom.shop;

import java.time.Duration;
import java.time.Instant;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Shopping baskets, which stay in memory for a minute. Each has about a megabyte of product pictures. */
@Component
class Baskets {

    private static final Duration LIFETIME = Duration.ofMinutes(1);
    private static final int PICTURES = 32;
    private static final int PICTURE_BYTES = 32 * 1024;

    private final Queue<Basket> open = new ConcurrentLinkedQueue<>();

    int add() {
        open.add(new Basket(Instant.now().plus(LIFETIME), new byte[PICTURES][PICTURE_BYTES]));
        return open.size();
    }

    void clear() {
        open.clear();
    }

    @Scheduled(fixedDelay = 1000)
    void expire() {
        Instant now = Instant.now();
        open.removeIf(basket -> basket.expires().isBefore(now));
    }

    private record Basket(Instant expires, byte[][] pictures) {}
}
