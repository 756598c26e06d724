package dev.headroom.internal.actuate;

import java.util.Map;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** The {@code memory} endpoint. Its write operation is off until the user grants access. */
@Endpoint(id = "memory", defaultAccess = Access.READ_ONLY)
public class MemoryEndpoint {

    private final Report report;

    public MemoryEndpoint(Report report) {
        this.report = report;
    }

    @ReadOperation
    public Map<String, Object> memory() {
        return OperationResponseBody.of(report.full());
    }
}
