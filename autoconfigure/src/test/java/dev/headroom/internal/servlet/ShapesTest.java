package dev.headroom.internal.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.mock.web.MockHttpServletRequest;

class ShapesTest {
    private static long shape(String target, boolean catchAll) {
        String[] parts = target.split("\\?", 2);
        MockHttpServletRequest request = new MockHttpServletRequest("GET", parts[0]);
        request.setQueryString(parts.length > 1 ? parts[1] : null);
        return Shapes.of(request, 0, catchAll);
    }

    private static long body(long length, boolean compressed) {
        MockHttpServletRequest request = new MockHttpServletRequest("POST", "/orders");
        if (compressed) {
            request.addHeader("Content-Encoding", "gzip");
        }
        return Shapes.of(request, length, false);
    }

    @ParameterizedTest
    @CsvSource({
        "/products?size=20, /products?size=99, true",
        "/products?size=20, /products?size=150000, false",
        "/products?q=tea, /products?q=green-tea-2, true",
        "/products?q=tea, /products?q=tea&all, false",
        "/products/tea, /products/cups, true"
    })
    void aQueryTellsByItsNamesAndTheMagnitudeOfItsNumbers(String one, String other, boolean alike) {
        assertThat(shape(one, false) == shape(other, false)).isEqualTo(alike);
    }

    @ParameterizedTest
    @CsvSource({
        "/api/item/7, /api/item/123456, true",
        "/api/item/7, /api/item/3f2a-11ee, true",
        "/api/item/7, /api/export, false",
        "/api/item/7, /api/item/7/history, false"
    })
    void behindACatchAllThePathTellsWithItsIdsFolded(String one, String other, boolean alike) {
        assertThat(shape(one, true) == shape(other, true)).isEqualTo(alike);
    }

    @Test
    void aCompressedChunkedOrLargeBodyIsNotTakenForASmallPlainOne() {
        assertThat(List.of(body(2000, false), body(2000, true), body(-1, false), body(-1, true), body(6 << 20, false)))
                .doesNotHaveDuplicates();
        assertThat(body(2000, false)).isEqualTo(body(9000, false)).isZero();
        assertThat(body(5 << 20, false)).isEqualTo(body(7 << 20, false)).isNotEqualTo(body(9 << 20, false));
    }

    @ParameterizedTest
    @CsvSource({"If-None-Match, false", "If-Modified-Since, false", "Accept, true"})
    void aRevalidationIsToldFromARequestForTheWholeAnswer(String header, boolean alike) {
        MockHttpServletRequest request = new MockHttpServletRequest("GET", "/export");
        request.addHeader(header, "any");

        assertThat(Shapes.of(request, 0, false) == shape("/export", false)).isEqualTo(alike);
    }
}
