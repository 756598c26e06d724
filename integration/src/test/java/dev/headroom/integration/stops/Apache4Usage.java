package dev.headroom.integration.stops;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.apache.http.client.methods.HttpGet;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.HttpClients;
import org.apache.http.impl.conn.PoolingHttpClientConnectionManager;
import org.apache.http.util.EntityUtils;

/** Apache HttpClient 4, which shuts its whole pool on an error. Its classes have the same names as those of version 5. */
final class Apache4Usage implements Usage {

    private final PoolingHttpClientConnectionManager pool = new PoolingHttpClientConnectionManager();
    private final CloseableHttpClient client =
            HttpClients.custom().setConnectionManager(pool).build();
    private final String server;

    Apache4Usage(String server) {
        this.server = server;
    }

    private List<String> fetch(String path) throws IOException {
        return client.execute(
                new HttpGet(server + path), response -> HttpUsages.keep(EntityUtils.toByteArray(response.getEntity())));
    }

    @Override
    public Object call() throws IOException {
        return fetch("/small");
    }

    @Override
    public void runAway() throws Exception {
        Usage.hoard(() -> fetch("/page"));
    }

    @Override
    public void assertNothingLost() {
        assertThat(pool.getTotalStats().getLeased()).isZero();
    }

    @Override
    public void close() throws IOException {
        client.close();
    }
}
