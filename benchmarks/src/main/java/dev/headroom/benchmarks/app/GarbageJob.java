package dev.headroom.benchmarks.app;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;

/** A scheduled job that makes garbage beside the requests. It is off unless its property is set. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty("job.garbage-kb")
@EnableScheduling
class GarbageJob {

    private final int kb;

    GarbageJob(@Value("${job.garbage-kb}") int kb) {
        this.kb = kb;
    }

    @Scheduled(fixedRate = 100)
    void run() {
        Garbage.make(kb);
    }
}
