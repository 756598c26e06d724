package dev.headroom.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.mock.env.MockEnvironment;

class AdviceTest {

    private static List<String> advice(String key, String value) {
        return new Advice(new MockEnvironment().withProperty(key, value), 256 << 20).all(true);
    }

    @ParameterizedTest
    @CsvSource({
        "headroom.max-wait, 2, Write 2ms or 2s",
        "headroom.max-wait, 0s, can therefore fill the heap",
        "headroom.max-wait, 0, Set it to 1s or more",
        "server.max-http-request-header-size, 2MB, For 200 at once that is 800 MB",
        "server.tomcat.max-http-response-header-size, 1MB, For 200 at once that is 200 MB"
    })
    void aSettingThatIsProbablyNotMeantGetsOneWarning(String key, String value, String text) {
        assertThat(advice(key, value)).singleElement().asString().contains(key, text);
    }

    @ParameterizedTest
    @CsvSource({
        "headroom.max-wait, 2s",
        "headroom.max-wait, 1s",
        "server.max-http-request-header-size, 32KB",
        "server.tomcat.threads.max, 5000"
    })
    void anOrdinaryOneGetsNone(String key, String value) {
        assertThat(advice(key, value)).isEmpty();
    }
}
