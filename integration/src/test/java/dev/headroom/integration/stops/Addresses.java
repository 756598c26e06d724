package dev.headroom.integration.stops;

import java.util.List;

/** Where the {@link Backends} listen. */
record Addresses(String http, String postgres, String mariadb, String mongodb, int redis) {

    static Addresses parse(String[] words) {
        return new Addresses(words[0], words[1], words[2], words[3], Integer.parseInt(words[4]));
    }

    List<String> words() {
        return List.of(http, postgres, mariadb, mongodb, String.valueOf(redis));
    }
}
