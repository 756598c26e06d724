package dev.headroom.integration.stops;

import com.google.gson.Gson;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** A service with one runaway request for each library. Its arguments are the {@link Addresses}. */
@EnableAutoConfiguration
@RestController
class Workshop {

    private static @Nullable Addresses addresses;

    private final Map<Library, Usage> open = new ConcurrentHashMap<>();
    private final Object lock = new Object();

    public static void main(String[] args) {
        addresses = Addresses.parse(args);
        SpringApplication.run(Workshop.class);
    }

    @GetMapping("/ping")
    String ping() {
        return "pong";
    }

    @GetMapping("/open/{library}")
    String open(@PathVariable("library") Library library) throws Exception {
        open.put(library, library.open(Objects.requireNonNull(addresses)));
        return open.get(library).call().toString();
    }

    /** Each library has a route of its own, or what Headroom learns from one runaway would keep the next out. */
    @Autowired
    void addRoutes(@Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping mapping) throws Exception {
        for (Library library : Library.values()) {
            mapping.registerMapping(
                    RequestMappingInfo.paths("/runaway/{library:" + library + "}")
                            .options(mapping.getBuilderConfiguration())
                            .build(),
                    this,
                    Workshop.class.getDeclaredMethod("runAway", Library.class));
        }
    }

    void runAway(@PathVariable("library") Library library) throws Exception {
        open.get(library).runAway();
    }

    @GetMapping("/close/{library}")
    String close(@PathVariable("library") Library library) throws Exception {
        try (Usage usage = open.remove(library)) {
            usage.assertNothingLost();
            return usage.call().toString();
        }
    }

    @GetMapping("/arrays")
    int arrays() {
        return CallbackUsages.fill(Integer.MAX_VALUE);
    }

    @GetMapping("/arrays/locked")
    int arraysUnderLock() {
        synchronized (lock) {
            return arrays();
        }
    }

    @GetMapping("/arrays/stubborn")
    int arraysDespiteStops() {
        List<byte[]> kept = new ArrayList<>();
        for (int tries = 0; tries < 100_000; tries++) {
            try {
                kept.add(new byte[4096]);
            } catch (Throwable swallowed) {
                // It carries on with the next.
            }
        }
        return kept.size();
    }

    @GetMapping("/file")
    int file() throws IOException {
        Path file = Files.createTempFile(Path.of(""), "large", null);
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw");
                InputStream in = new FileInputStream(file.toFile())) {
            sparse.setLength(400 << 20);
            return in.readAllBytes().length;
        }
    }

    @PostMapping("/upload")
    int upload(@RequestParam("file") MultipartFile file) throws IOException {
        return file.getBytes().length;
    }

    @PostMapping("/gson")
    int gson(HttpServletRequest request) throws IOException {
        return new Gson().fromJson(request.getReader(), List.class).size();
    }

    @GetMapping("/download")
    int download(HttpServletResponse response) throws IOException {
        response.getOutputStream().write(new byte[200_000]);
        response.flushBuffer();
        return arrays();
    }
}
