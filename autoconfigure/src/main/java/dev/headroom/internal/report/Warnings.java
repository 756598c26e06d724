package dev.headroom.internal.report;

import static dev.headroom.internal.Words.megabytes;

import dev.headroom.Headroom;
import dev.headroom.internal.heap.Container;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.SystemMemory;
import dev.headroom.internal.reading.Usage;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Warns, once each time, of trouble that refusing requests cannot cure. */
public final class Warnings implements Observer {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private static final double METASPACE_HIGH = 0.9;
    private static final double METASPACE_CLEAR = 0.85;

    private final DirectWarning directWarning = new DirectWarning();

    private long containerMax;
    private volatile @Nullable String direct;
    private volatile @Nullable String container;
    private volatile @Nullable String metaspace;

    @Override
    public void accept(Snapshot snapshot) {
        Reading reading = snapshot.reading();
        SystemMemory system = reading.system();
        if (system != null && system.max() != containerMax) {
            containerMax = system.max();
            long shortfall = Container.shortfall(reading, snapshot.limits());
            container = shortfall == 0
                    ? null
                    : warn("The maximum heap of " + megabytes(reading.heap().max())
                            + " does not fit in the container's " + megabytes(system.max())
                            + " beside the JVM's other memory,"
                            + " so the kernel may kill the process. Lower the heap or raise the limit by at least "
                            + megabytes(shortfall) + ". In an image from buildpacks, raise BPL_JVM_HEAD_ROOM.");
        }
        MemoryStatus buffers = snapshot.direct();
        if (!directWarning.update(snapshot)) {
            direct = null;
        } else if (direct == null && buffers != null) {
            direct = warn(DirectWarning.text(buffers));
        }
        Usage usage = snapshot.metaspace();
        if (usage == null || usage.used() < usage.max() * METASPACE_CLEAR) {
            metaspace = null;
        } else if (metaspace == null && usage.used() >= usage.max() * METASPACE_HIGH) {
            metaspace = warn("Metaspace has reached " + megabytes(usage.used()) + " of " + megabytes(usage.max())
                    + ". Refusing requests does not free it: raise -XX:MaxMetaspaceSize, or look for a class loader"
                    + " leak.");
        }
    }

    private static String warn(String warning) {
        logger.warn(warning);
        return warning;
    }

    public List<String> current() {
        return Stream.of(container, direct, metaspace).filter(Objects::nonNull).toList();
    }
}
