package dev.headroom.integration.stops;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import okhttp3.OkHttpClient;
import okhttp3.Response;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManager;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

/** HTTP clients. A plain client runs away by keeping page after page, and Spring's by reading one endless answer. */
final class HttpUsages {

    private HttpUsages() {}

    /** Passes a checkpoint in the application's own code, while the response is still open. */
    static List<String> keep(byte[] body) {
        List<String> kept = new ArrayList<>();
        kept.add(new String(body, StandardCharsets.ISO_8859_1));
        return kept;
    }

    private static SimpleUsage pages(Fetch fetch) {
        return SimpleUsage.of(() -> fetch.get("/small"), () -> Usage.hoard(() -> fetch.get("/page")));
    }

    static Usage apache5(String server) {
        PoolingHttpClientConnectionManager pool = new PoolingHttpClientConnectionManager();
        CloseableHttpClient client =
                HttpClients.custom().setConnectionManager(pool).build();
        return pages(path -> client.execute(
                        new HttpGet(server + path), response -> keep(EntityUtils.toByteArray(response.getEntity()))))
                .checking(() -> assertThat(pool.getTotalStats().getLeased()).isZero())
                .closing(client);
    }

    static Usage urlConnection(String server) {
        return pages(path -> {
            try (InputStream in = URI.create(server + path).toURL().openStream()) {
                return keep(in.readAllBytes());
            }
        });
    }

    static Usage jdkClient(String server) {
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        return pages(path -> {
            HttpRequest request =
                    HttpRequest.newBuilder(URI.create(server + path)).build();
            return keep(client.send(request, HttpResponse.BodyHandlers.ofByteArray())
                    .body());
        });
    }

    static Usage okHttp(String server) {
        OkHttpClient client = new OkHttpClient();
        return pages(path -> {
                    okhttp3.Request request =
                            new okhttp3.Request.Builder().url(server + path).build();
                    try (Response response = client.newCall(request).execute()) {
                        return keep(response.body().bytes());
                    }
                })
                .checking(() -> {
                    assertThat(client.dispatcher().runningCallsCount()).isZero();
                    assertThat(client.connectionPool().connectionCount())
                            .isEqualTo(client.connectionPool().idleConnectionCount());
                })
                .closing(client.connectionPool()::evictAll);
    }

    static Usage restClient(String server, ClientHttpRequestFactory factory) {
        RestClient client = intercepted(server, factory);
        return SimpleUsage.of(
                () -> client.get().uri("/small").retrieve().body(List.class),
                () -> client.get().uri("/endless").retrieve().body(byte[].class));
    }

    static Usage httpInterface(String server) {
        PoolingHttpClientConnectionManager pool = new PoolingHttpClientConnectionManager();
        CloseableHttpClient apache =
                HttpClients.custom().setConnectionManager(pool).build();
        RestClient client = intercepted(server, new HttpComponentsClientHttpRequestFactory(apache));
        Catalogue catalogue = HttpServiceProxyFactory.builderFor(RestClientAdapter.create(client))
                .build()
                .createClient(Catalogue.class);
        return SimpleUsage.of(catalogue::small, catalogue::endless)
                .checking(() -> assertThat(pool.getTotalStats().getLeased()).isZero())
                .closing(apache);
    }

    /** The interceptor passes a checkpoint while it holds a response that nothing else would close. */
    private static RestClient intercepted(String server, ClientHttpRequestFactory factory) {
        return RestClient.builder()
                .baseUrl(server)
                .requestFactory(factory)
                .requestInterceptor((request, body, execution) -> {
                    var response = execution.execute(request, body);
                    keep(body);
                    return response;
                })
                .build();
    }

    interface Catalogue {
        @GetExchange("/small")
        List<String> small();

        @GetExchange("/endless")
        byte[] endless();
    }

    private interface Fetch {
        Object get(String path) throws Exception;
    }
}
