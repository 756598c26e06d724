package dev.headroom.autoconfigure;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Import;

/** Auto-configuration of Headroom. It is public so that it can be excluded or ordered against. */
@AutoConfiguration
@Import({GuardConfiguration.class, DisabledConfiguration.class})
public final class HeadroomAutoConfiguration {

    HeadroomAutoConfiguration() {}
}
