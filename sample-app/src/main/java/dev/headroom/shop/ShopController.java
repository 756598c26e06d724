package dev.headroom.shop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ShopController {

    private static final List<Product> PRODUCTS =
            List.of(new Product("Teapot", 2400), new Product("Green tea", 650), new Product("Two cups", 1200));

    private static final int DAYS = 500;
    private static final int ORDERS_A_DAY = 4096;

    private final Baskets baskets;
    private final Catalogue catalogue;

    ShopController(Baskets baskets, Catalogue catalogue) {
        this.baskets = baskets;
        this.catalogue = catalogue;
    }

    /** Cheap. */
    @GetMapping("/products")
    List<Product> products() {
        return PRODUCTS;
    }

    /** Heavy: holds 16 MB of orders while it waits for a slow database. */
    @GetMapping("/report")
    Map<String, Long> report() throws InterruptedException {
        long[][] orders = new long[DAYS][ORDERS_A_DAY];
        for (long[] day : orders) {
            Arrays.setAll(day, order -> PRODUCTS.get(order % PRODUCTS.size()).cents());
        }
        Thread.sleep(800);
        return Map.of(
                "revenueCents",
                Arrays.stream(orders).flatMapToLong(Arrays::stream).sum());
    }

    /** Lists every order of so many days. A century's worth fits in no small heap, and only the agent can stop it. */
    @GetMapping("/orders")
    Map<String, Integer> orders(@RequestParam int days) {
        List<String> lines = new ArrayList<>();
        for (long order = 0; order < (long) days * ORDERS_A_DAY; order++) {
            lines.add("Order " + order + ": " + PRODUCTS.get((int) (order % PRODUCTS.size())));
        }
        return Map.of("orders", lines.size());
    }

    /** Leaves memory behind. */
    @PostMapping("/baskets")
    Map<String, Integer> openBasket() {
        return Map.of("baskets", baskets.add());
    }

    /** Exempt, so it can take the heap past its limit. */
    @PostMapping("/admin/pictures")
    Map<String, Integer> preloadPictures() {
        return Map.of("pictures", catalogue.preload());
    }

    @DeleteMapping("/admin/pictures")
    Map<String, Integer> dropPictures() {
        catalogue.clear();
        return Map.of("pictures", 0);
    }

    @DeleteMapping("/admin/baskets")
    Map<String, Integer> emptyBaskets() {
        baskets.clear();
        return Map.of("baskets", 0);
    }

    record Product(String name, int cents) {}
}
