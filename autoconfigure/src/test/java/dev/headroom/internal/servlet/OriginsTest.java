package dev.headroom.internal.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.internal.checkpoint.Sample;
import dev.headroom.internal.limiter.Origin;
import dev.headroom.servlet.CallerResolver;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.mock.web.MockHttpServletRequest;

class OriginsTest {

    private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";
    private static final CallerResolver NO_ONE = request -> null;

    private static Origins origins(CallerResolver resolver, String header, boolean samples) {
        return new Origins(new Callers(resolver, header), samples, permit -> {});
    }

    private static MockHttpServletRequest request(String target, String address, String... headers) {
        String[] parts = target.split("\\?", 2);
        MockHttpServletRequest request = new MockHttpServletRequest("GET", parts[0]);
        request.setQueryString(parts.length > 1 ? parts[1] : null);
        request.setRemoteAddr(address);
        for (int i = 0; i < headers.length; i += 2) {
            request.addHeader(headers[i], headers[i + 1]);
        }
        return request;
    }

    private static Sample sample(String target, String... headers) {
        return origins(NO_ONE, "X-Key", true)
                .of(request(target, "10.0.0.1", headers))
                .sample();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theUrlIsThePathAndTheQueryAndNoHeaderCountsUnlessItIsNamed(boolean samples) {
        Origins origins = origins(NO_ONE, "", samples);
        Origin first = origins.of(request("/owners/7?page=1", "10.0.0.1", "X-Forwarded-For", "a"));
        Origin sameCaller = origins.of(request("/owners/7?page=2", "10.0.0.1", "X-Forwarded-For", "b"));
        Origin sameUrl = origins.of(request("/owners/7?page=1", "10.0.0.2"));

        assertThat(first.url()).isEqualTo(sameUrl.url()).isNotEqualTo(sameCaller.url());
        assertThat(first.caller()).isEqualTo(sameCaller.caller()).isNotEqualTo(sameUrl.caller());
    }

    @Test
    void theResolverComesBeforeTheHeaderAndThatBeforeTheAddress() {
        Origins origins = origins(request -> request.getHeader("Tenant"), "X-Key", false);

        assertThat(origins.of(request("/", "10.0.0.1", "Tenant", "t", "X-Key", "a"))
                        .caller())
                .isEqualTo(origins.of(request("/", "10.0.0.2", "Tenant", "t", "X-Key", "b"))
                        .caller());
        assertThat(origins.of(request("/", "10.0.0.1", "X-Key", "a")).caller())
                .isEqualTo(origins.of(request("/", "10.0.0.2", "X-Key", "a")).caller())
                .isNotEqualTo(origins.of(request("/", "10.0.0.1", "X-Key", "b")).caller());
        assertThat(origins.of(request("/", "10.0.0.1", "X-Key", " ")).caller())
                .isEqualTo(origins.of(request("/", "10.0.0.1")).caller())
                .isNotEqualTo(origins.of(request("/", "10.0.0.2", "X-Key", "10.0.0.1"))
                        .caller());
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aResolverThatThrowsIsLoggedOnceAndTheAddressIsUsed(CapturedOutput output) {
        Origins origins = origins(
                request -> {
                    throw new IllegalStateException("no tenant");
                },
                null,
                true);

        assertThat(origins.of(request("/", "10.0.0.1")).sample().caller()).isEqualTo("10.0.0.1");
        assertThat(origins.of(request("/", "10.0.0.2")).sample().caller()).isEqualTo("10.0.0.2");
        assertThat(output.getAll()).containsOnlyOnce("The CallerResolver failed");
    }

    @Test
    void withSamplesOffThereIsNoneAndTheResolverIsNotCalledUntilAsked() {
        AtomicInteger calls = new AtomicInteger();
        Origin origin =
                origins(request -> "t" + calls.incrementAndGet(), null, false).of(request("/", "10.0.0.1"));

        assertThat(origin.sample()).isNull();
        assertThat(calls).hasValue(0);
    }

    @Test
    void aSampleOutlivesTheReuseOfItsRequest() {
        MockHttpServletRequest request = request("/owners/7", "10.0.0.1");
        Origin origin = origins(NO_ONE, null, true).of(request);
        request.setRequestURI("/other");
        request.setRemoteAddr("10.0.0.2");

        assertThat(origin.sample()).isEqualTo(new Sample("GET /owners/7", "10.0.0.1", ""));
    }

    @ParameterizedTest
    @CsvSource({
        "/owners?name=Ann&token=s3cret&name=Bob, GET /owners?name&token",
        "/a;jsessionid=s3cret/b;v=1?s3cret, GET /a/b",
        "/a?=s3cret&&x=, GET /a?x",
        "'/a\r\nb\u2028c', GET /a__b_c"
    })
    void aPathKeepsQueryNamesAndNoValues(String target, String shown) {
        assertThat(sample(target).path()).isEqualTo(shown);
    }

    @Test
    void aLongPathIsCutAndAKeyShowsOnlyAsTheStartOfItsSha256() {
        Sample sample = sample("/" + "x".repeat(8000), "X-Key", "abc");

        assertThat(sample.path()).hasSize(SampleText.LONGEST_PATH).endsWith("x...");
        assertThat(sample.caller()).isEqualTo("ba7816bf");
    }

    @ParameterizedTest
    @CsvSource({
        "00-" + TRACE + "-00f067aa0ba902b7-01, " + TRACE,
        "01-" + TRACE + "-00f067aa0ba902b7-01-more, " + TRACE,
        "00-" + TRACE + "-00f067aa0ba902b7-01-more, ''",
        "ff-" + TRACE + "-00f067aa0ba902b7-01, ''",
        "00-00000000000000000000000000000000-00f067aa0ba902b7-01, ''",
        "<b>bold</b>, ''"
    })
    void onlyAValidTraceparentGivesATraceId(String header, String id) {
        assertThat(sample("/", "traceparent", header).traceId()).isEqualTo(id);
    }

    @ParameterizedTest
    @ValueSource(strings = {"traceId", "trace_id"})
    void theTracersOwnIdComesFirst(String key) {
        MDC.put(key, "80f198ee56343ba8");
        try {
            assertThat(sample("/", "traceparent", "00-" + TRACE + "-00f067aa0ba902b7-01")
                            .traceId())
                    .isEqualTo("80f198ee56343ba8");
        } finally {
            MDC.remove(key);
        }
    }

    @Test
    void aSettingThatIsNoHeaderNameIsRejected() {
        assertThatThrownBy(() -> new Callers(NO_ONE, "X-Key, X-Tenant"))
                .hasMessageContaining("headroom.caller.header is 'X-Key, X-Tenant'");
    }
}
