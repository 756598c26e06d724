package dev.headroom.benchmarks.real;

import java.util.List;
import org.springframework.data.domain.Limit;
import org.springframework.data.jpa.repository.JpaRepository;

/** The catalogue. */
interface Products extends JpaRepository<Product, Long> {

    List<Product> findByIdGreaterThanOrderById(long after, Limit limit);
}
