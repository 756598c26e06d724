package dev.headroom.benchmarks.real;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** Moves whole files: out as a zip, in to the disk, and through from a supplier. */
@RestController
class FileController {

    private static final int PHOTOS = 120;
    private static final int PHOTO_BYTES = 100 * 1024;

    private final byte[] photo = new byte[PHOTO_BYTES];
    private final RestClient supplier;

    /** @param client the name of one that Boot would not choose, which then also gets an interceptor */
    FileController(
            RestClient.Builder builder,
            @Value("${shop.supplier}") String supplierUrl,
            @Value("${shop.supplier-client:}") String client) {
        if (!client.isEmpty()) {
            builder.requestFactory(factory(client))
                    .requestInterceptor((request, body, execution) -> execution.execute(request, body));
        }
        this.supplier = builder.baseUrl(supplierUrl).build();
        new Random(1).nextBytes(photo);
    }

    private static ClientHttpRequestFactory factory(String client) {
        return switch (client) {
            case "jdk" -> new JdkClientHttpRequestFactory();
            case "simple" -> new SimpleClientHttpRequestFactory();
            default ->
                throw new IllegalArgumentException("shop.supplier-client is '" + client + "'. Use jdk or simple.");
        };
    }

    @GetMapping(path = "/photos.zip", produces = "application/zip")
    byte[] photos() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            // Photos are compressed already.
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (int i = 0; i < PHOTOS; i++) {
                zip.putNextEntry(new ZipEntry(i + ".jpg"));
                zip.write(photo);
            }
        }
        return bytes.toByteArray();
    }

    /** On JDK 17 this copy is one write, for which the thread keeps a direct buffer as large as the body. */
    @PostMapping("/attachments")
    long attach(@RequestBody byte[] body) throws IOException {
        Path file = Files.createTempFile("attachment", null);
        try {
            return Files.copy(new ByteArrayInputStream(body), file, StandardCopyOption.REPLACE_EXISTING);
        } finally {
            Files.deleteIfExists(file);
        }
    }

    @GetMapping("/brochure")
    byte @Nullable [] brochure() {
        return supplier.get().uri("/brochure").retrieve().body(byte[].class);
    }

    @GetMapping("/price-list")
    byte @Nullable [] priceList() {
        return supplier.get().uri("/price-list").retrieve().body(byte[].class);
    }
}
