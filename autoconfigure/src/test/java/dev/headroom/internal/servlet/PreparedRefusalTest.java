package dev.headroom.internal.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Reason;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import tools.jackson.databind.json.JsonMapper;

class PreparedRefusalTest {

    private static final String MESSAGE = "Zu viele <b>Gäste</b> & \"Freunde\"\\\n$1";

    private static MockHttpServletResponse refusal(String accept, Optional<byte[]> page) throws IOException {
        MockHttpServletRequest request = new MockHttpServletRequest();
        request.addHeader("Accept", accept);
        MockHttpServletResponse response = new MockHttpServletResponse();
        new PreparedRefusal(503, MESSAGE, page).write(request, response, Reason.HEAP);
        return response;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            text/html,application/xhtml+xml,*/*;q=0.8 | text/html
            application/json, text/plain, */*         | application/problem+json
            application/vnd.api+json                  | application/problem+json
            text/html;q=0.1, text/plain               | text/plain
            */*, text/plain                           | text/plain
            */*                                       | application/problem+json
            image/png                                 | application/problem+json
            ;;nonsense                                | application/problem+json
            """)
    void theFormFollowsAccept(String accept, String type) throws IOException {
        assertThat(refusal(accept, Optional.empty()).getContentType()).startsWith(type);
    }

    @Test
    void theMessageStaysTextInEveryForm() throws IOException {
        assertThat(refusal("text/html", Optional.empty()).getContentAsString()).contains("&lt;b&gt;Gäste", "$1");
        assertThat(refusal("text/plain", Optional.empty()).getContentAsString()).isEqualTo(MESSAGE + "\n");
        assertThat(JsonMapper.shared()
                        .readTree(refusal("*/*", Optional.empty()).getContentAsByteArray())
                        .get("detail")
                        .asString())
                .isEqualTo(MESSAGE);
    }

    @Test
    void aPageOfTheUsersReplacesTheBuiltInOne() throws IOException {
        assertThat(refusal("text/html", Optional.of("<p>Ours".getBytes())).getContentAsString())
                .isEqualTo("<p>Ours");
    }
}
