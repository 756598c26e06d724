package dev.headroom.benchmarks.real;

import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import org.springframework.data.domain.Limit;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Reads products: one, a page, a search that is remembered, or a feed. */
@RestController
class CatalogController {

    private static final int SEARCH_RESULTS = 1000;
    private static final int SHOWN = 20;

    private final Products products;
    private final JdbcTemplate jdbc;

    CatalogController(Products products, JdbcTemplate jdbc) {
        this.products = products;
        this.jdbc = jdbc;
    }

    @GetMapping("/products/{id}")
    ResponseEntity<Product> product(@PathVariable long id) {
        return ResponseEntity.of(products.findById(id));
    }

    @GetMapping("/products")
    List<Product> page(@RequestParam long after, @RequestParam int size) {
        return products.findByIdGreaterThanOrderById(after, Limit.of(size));
    }

    /** Shows the first results, and keeps all of them for the visitor's next pages. */
    @GetMapping("/search")
    List<Product> search(@RequestParam long after, HttpSession session) {
        List<Product> results = page(after, SEARCH_RESULTS);
        session.setAttribute("results", results);
        return results.stream().limit(SHOWN).toList();
    }

    @GetMapping("/feed.csv")
    void feed(@RequestParam int rows, HttpServletResponse response) throws IOException {
        response.setContentType("text/csv");
        Writer out = response.getWriter();
        jdbc.query(
                "select id, name, description, cents from product where id <= ?",
                row -> {
                    try {
                        out.write(row.getLong(1) + "," + row.getString(2) + "," + row.getString(3) + ","
                                + row.getLong(4) + "\n");
                    } catch (IOException ex) {
                        throw new UncheckedIOException(ex);
                    }
                },
                rows);
    }
}
