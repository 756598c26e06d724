package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import dev.headroom.Headroom;
import dev.headroom.internal.guard.Guard;
import dev.headroom.service.Service;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.web.servlet.MockMvc;

/** A test as a user writes it. The annotations that set it up differ between Boot 3 and 4. */
@TestPropertySource(properties = "spring.security.user.password=secret")
@ContextConfiguration(classes = Service.class)
public abstract class UsersOwnTests {

    @Autowired
    private MockMvc mvc;

    @Autowired
    private ObjectProvider<Guard> guards;

    @Test
    void codeThatInjectsHeadroomIsGrantedEverything(@Autowired Headroom headroom) {
        assertThat(headroom.tryReserve(Long.MAX_VALUE).granted()).isTrue();
    }

    @Test
    void mockMvcReachesTheController() throws Exception {
        String credentials = Base64.getEncoder().encodeToString("user:secret".getBytes(StandardCharsets.UTF_8));

        assertThat(mvc.perform(get("/hello").header("Authorization", "Basic " + credentials))
                        .andReturn()
                        .getResponse()
                        .getContentAsString())
                .isEqualTo("hello");
        assertThat(guards.stream()).noneMatch(Guard::isRunning);
    }
}
