package dev.headroom.fit.jersey;

import dev.headroom.HeadroomRoute;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.glassfish.jersey.server.ResourceConfig;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;

/** A service with Jersey in place of Spring MVC. */
@EnableAutoConfiguration
@ApplicationPath("annotated")
public class JerseyService extends ResourceConfig {

    public JerseyService() {
        register(Items.class);
    }

    public static void main(String[] args) {
        SpringApplication.run(JerseyService.class, args);
    }

    @Path("items")
    public static class Items {

        @GET
        @Path("{id: [0-9]{1,9}}")
        public String item() {
            return "item";
        }

        @GET
        @Path("/files/{name: .+}")
        @HeadroomRoute(cost = "2MB")
        public String file() {
            return "file";
        }

        @GET
        @Path("free")
        @HeadroomRoute(exempt = true)
        public String free() {
            return "free";
        }
    }
}
