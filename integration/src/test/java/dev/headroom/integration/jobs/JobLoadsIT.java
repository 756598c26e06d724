package dev.headroom.integration.jobs;

import static dev.headroom.integration.jobs.Service.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Background work that runs a heap of 256 MB out of memory without Headroom, as {@code -Dheadroom.enabled=false} shows. */
class JobLoadsIT {

    @Test
    void fiveAsyncTasksThatDoNotFitTogetherAllComplete(@TempDir Path folder) throws Exception {
        try (SmallOffice office = new SmallOffice("reindex", folder)) {
            office.startBrowsing();
            office.post("/reindex");
            Thread.sleep(5000);
            for (int i = 0; i < 5; i++) {
                office.post("/reindex");
            }

            eventually(() -> office.done("reindex") + office.stops("job Customers.reindex") >= 6);

            office.assertUnharmed();
            assertThat(office.done("reindex")).isEqualTo(6);
        }
    }

    @Test
    void aBurstOfLargeMessagesAfterSmallOnesIsAllHandled(@TempDir Path folder) throws Exception {
        try (SmallOffice office = new SmallOffice("jms-burst", folder)) {
            office.startBrowsing();
            office.post("/orders?count=60&lines=300");
            eventually(() -> office.done("invoice") == 60);

            office.post("/orders?count=20&lines=45000");

            eventually(() -> office.done("invoice") == 80);
            office.assertUnharmed();
        }
    }

    @Test
    void aScheduledJobThatCanNeverFitIsStoppedAndItsScheduleGoesOn(@TempDir Path folder) throws Exception {
        try (SmallOffice office = new SmallOffice("nightly", folder)) {
            office.startBrowsing();
            eventually(() -> office.done("schedule") >= 5);

            office.post("/nightly");

            eventually(() -> office.done("nightly") + office.stops("job Customers.nightly") > 0);
            int runs = office.done("schedule");
            eventually(() -> office.done("schedule") >= runs + 5);
            office.assertUnharmed();
            assertThat(office.stops("job Customers.nightly")).isEqualTo(1);
            assertThat(office.done("nightly")).isZero();
        }
    }
}
