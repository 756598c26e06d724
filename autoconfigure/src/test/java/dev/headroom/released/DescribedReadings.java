package dev.headroom.released;

import dev.headroom.internal.jvm.JvmReadings;
import dev.headroom.internal.reading.GcRequest;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Readings;
import dev.headroom.testing.FakeReadings;
import java.util.Map;

/** Fake readings with the real JVM's description, which is where the endpoint's pools and collectors come from. */
record DescribedReadings(FakeReadings fake, Readings jvm) implements Readings {

    DescribedReadings(FakeReadings fake) {
        this(fake, new JvmReadings());
    }

    @Override
    public Map<String, Object> describe() {
        return jvm.describe();
    }

    @Override
    public Reading read() {
        return fake.read();
    }

    @Override
    public long threadAllocated() {
        return fake.threadAllocated();
    }

    @Override
    public long threadAllocated(Thread thread) {
        return fake.threadAllocated(thread);
    }

    @Override
    public void collect(GcRequest request) {
        fake.collect(request);
    }
}
