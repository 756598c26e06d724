package dev.headroom.benchmarks.ledger;

import dev.headroom.Headroom;
import jakarta.persistence.EntityManager;
import java.io.IOException;
import java.util.List;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** The transactions, written as carelessly as real ones are. */
@Service
class Accounts {

    private final EntityManager entities;
    private final Headroom headroom;

    Accounts(EntityManager entities, Headroom headroom) {
        this.entities = entities;
        this.headroom = headroom;
    }

    /** Returns the account that each row says it is of. */
    @Transactional(readOnly = true)
    public List<Integer> read(int account) {
        return entities
                .createQuery("from Entry where account = ?1", Entry.class)
                .setParameter(1, account)
                .getResultList()
                .stream()
                .map(Entry::account)
                .toList();
    }

    /** Spring commits after both of the last two habits. */
    @Transactional
    public void write(int account, int lines, Habit habit) throws IOException {
        for (int line = 0; line < lines; line++) {
            try {
                entities.persist(new Entry(account, line));
                entities.flush();
                Countdown.tick();
                headroom.checkpoint();
            } catch (RuntimeException | Error ex) {
                if (habit == Habit.THROWS) {
                    throw ex;
                } else if (habit == Habit.WRAPS) {
                    throw new IOException(ex);
                }
            }
        }
    }

    enum Habit {
        THROWS,
        WRAPS,
        CARRIES_ON
    }
}
