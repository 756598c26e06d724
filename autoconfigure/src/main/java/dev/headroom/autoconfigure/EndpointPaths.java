package dev.headroom.autoconfigure;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the actuator answers.
 *
 * @param exempt the patterns of endpoints and probes on the application's own port, below the dispatcher servlet
 * @param memory the path of the memory endpoint, if it is exposed
 */
record EndpointPaths(List<String> exempt, @Nullable String memory) {

    static final EndpointPaths NONE = new EndpointPaths(List.of(), null);
}
