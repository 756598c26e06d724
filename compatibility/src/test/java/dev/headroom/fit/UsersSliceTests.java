package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.when;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.headroom.Headroom;
import dev.headroom.State;
import dev.headroom.service.Service;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.MockMvc;

/** What the manual says that a user can do in a slice. */
public final class UsersSliceTests {

    private UsersSliceTests() {}

    @ContextConfiguration(classes = Service.class)
    public abstract static class WithAMock {

        @MockitoBean
        private Headroom mock;

        @Test
        void theMockReplacesTheStandIn(ApplicationContext context) {
            when(mock.state()).thenReturn(State.REFUSING);

            assertThat(context.getBean(Headroom.class).state()).isEqualTo(State.REFUSING);
        }
    }

    @ContextConfiguration(classes = Service.class)
    @TestPropertySource(properties = "headroom.mode=drill")
    public abstract static class WithADrill {

        @Test
        void requestsAreRefused(@Autowired MockMvc mvc) throws Exception {
            mvc.perform(get("/hello")).andExpect(status().isServiceUnavailable());
        }
    }
}
