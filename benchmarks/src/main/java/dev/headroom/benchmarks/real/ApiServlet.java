package dev.headroom.benchmarks.real;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.MediaType;
import tools.jackson.databind.json.JsonMapper;

/** One servlet that routes by itself, as those of Jersey and CXF do, so that Spring MVC knows none of its paths. */
class ApiServlet extends HttpServlet {

    private static final String ITEM = "/item/";
    private static final int EXPORTED_ROWS = 3000;

    private final Products products;
    private final Workbooks workbooks;
    private final JsonMapper json;

    ApiServlet(Products products, Workbooks workbooks, JsonMapper json) {
        this.products = products;
        this.workbooks = workbooks;
        this.json = json;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String path = Objects.requireNonNullElse(request.getPathInfo(), "");
        if (path.startsWith(ITEM)) {
            Product product = products.findById(Long.valueOf(path.substring(ITEM.length())))
                    .orElseThrow();
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            response.getOutputStream().write(json.writeValueAsBytes(product));
        } else if (path.equals("/export")) {
            response.setContentType(Workbooks.TYPE);
            response.getOutputStream().write(workbooks.sales(EXPORTED_ROWS));
        } else {
            response.sendError(HttpServletResponse.SC_NOT_FOUND);
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Registration {

        @Bean
        ServletRegistrationBean<ApiServlet> api(Products products, Workbooks workbooks, JsonMapper json) {
            return new ServletRegistrationBean<>(new ApiServlet(products, workbooks, json), "/api/*");
        }
    }
}
