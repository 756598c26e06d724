package dev.headroom.benchmarks.ledger;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** One row of an account. */
@Entity
class Entry {

    private static final int TEXT = 2000;

    @Id
    private long id;

    private int account;

    @Column(length = TEXT)
    private String text = "";

    /** Hibernate calls this just before the checkpoint of each entity that it loads. */
    Entry() {
        Countdown.tick();
    }

    Entry(int account, int line) {
        this.id = 1000L * account + line;
        this.account = account;
        this.text = "x".repeat(TEXT);
    }

    int account() {
        return account;
    }
}
