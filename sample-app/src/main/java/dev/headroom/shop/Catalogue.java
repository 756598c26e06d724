package dev.headroom.shop;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.stereotype.Component;

/** A cache of catalogue pictures. It stands for memory that no customer's request fills. */
@Component
class Catalogue {
    private static final int PICTURE_BYTES = 32 * 1024;

    private final Queue<byte[]> pictures = new ConcurrentLinkedQueue<>();

    /** Loads a twentieth of the heap, once. More on a heap full of baskets would end the shop, since nothing guards it. */
    synchronized int preload() {
        while ((long) pictures.size() * PICTURE_BYTES < Runtime.getRuntime().maxMemory() / 20) {
            pictures.add(new byte[PICTURE_BYTES]);
        }
        return pictures.size();
    }

    void clear() {
        pictures.clear();
    }
}
