package dev.headroom.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PlatformThreadsTest {

    @Test
    void itListsTheThreadsOfEveryGroup() {
        assertThat(PlatformThreads.withoutCarriers())
                .contains(Thread.currentThread())
                .anyMatch(thread -> thread.getName().equals("Reference Handler"));
    }
}
