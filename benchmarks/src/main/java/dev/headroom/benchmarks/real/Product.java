package dev.headroom.benchmarks.real;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** A row of the catalogue. */
@Entity
public class Product {

    @Id
    private long id;

    private String name = "";
    private String description = "";
    private long cents;

    protected Product() {}

    public long getId() {
        return id;
    }

    public String getName() {
        return name;
    }

    public String getDescription() {
        return description;
    }

    public long getCents() {
        return cents;
    }
}
