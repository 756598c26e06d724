package dev.headroom.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.mock;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class AwaitingReadingTest {

    @Test
    void aRequestThatWaitsForAReadingSaysSoUntilItGoesOn() {
        AtomicReference<Run> run = new AtomicReference<>();
        AtomicBoolean saidSo = new AtomicBoolean();
        AtomicReference<Checkpoints> checkpoints = new AtomicReference<>();
        checkpoints.set(new Checkpoints(() -> {
            saidSo.set(run.get().waitsAtCheckpoint());
            checkpoints.get().limitAllocation(-1, 0);
        }));
        StackInspector inspector = mock();
        given(inspector.mayPause()).willReturn(true);
        checkpoints.get().enable(inspector, mock(), () -> 100);
        checkpoints.get().limitAllocation(0, 50);
        run.set(checkpoints.get().enter(mock()));

        try {
            Checkpoint.hooked(null, 0);
        } finally {
            run.get().leave();
        }

        assertThat(saidSo).isTrue();
        assertThat(run.get().waitsAtCheckpoint()).isFalse();
    }
}
