package dev.headroom.integration.stops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.headroom.internal.data.CommitVeto;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Transactions on a real database. Each adds two rows, reads the table and removes them again, so one that was committed
 * half done spoils every later one.
 */
final class SqlUsages {

    private SqlUsages() {}

    /** Its runaway is rows that the driver buffers. */
    static Usage jdbc(String url) {
        HikariDataSource pool = open(url);
        JdbcTemplate jdbc = new JdbcTemplate(pool);
        TransactionTemplate transaction = vetoing(new JdbcTransactionManager(pool));
        return SimpleUsage.of(
                        () -> transaction.execute(status -> {
                            jdbc.update("insert into note values (?, ?)", 1, "one");
                            jdbc.update("insert into note values (?, ?)", 2, "two");
                            List<Map<String, Object>> rows = jdbc.queryForList("select * from note order by id");
                            jdbc.update("delete from note");
                            return rows;
                        }),
                        () -> jdbc.queryForList("select repeat(words, 200) from many_notes"))
                .checking(() -> assertNothingHeld(pool))
                .closing(pool);
    }

    /** Its runaway is a million rows that fit in the driver, and not as entities. */
    static Usage jpa(String url) {
        HikariDataSource pool = open(url);
        LocalContainerEntityManagerFactoryBean bean = new LocalContainerEntityManagerFactoryBean();
        bean.setDataSource(pool);
        bean.setManagedTypes(PersistenceManagedTypes.of(Note.class.getName()));
        bean.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
        bean.afterPropertiesSet();
        EntityManagerFactory factory = Objects.requireNonNull(bean.getObject());
        JpaRepositoryFactory repositories =
                new JpaRepositoryFactory(SharedEntityManagerCreator.createSharedEntityManager(factory));
        repositories.setBeanClassLoader(Notes.class.getClassLoader());
        Notes notes = repositories.getRepository(Notes.class);
        TransactionTemplate transaction = vetoing(new JpaTransactionManager(factory));
        return SimpleUsage.of(
                        () -> transaction.execute(status -> notes.addReadAndRemove()),
                        () -> transaction.execute(status -> notes.countMany()))
                .checking(() -> assertNothingHeld(pool))
                .closing(() -> {
                    bean.destroy();
                    pool.close();
                });
    }

    private static HikariDataSource open(String url) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(2);
        JdbcTemplate jdbc = new JdbcTemplate(pool);
        jdbc.execute("create table if not exists note (id bigint primary key, words varchar(20))");
        String numbers = url.contains("postgresql") ? "generate_series(1, 1000000) as seq" : "seq_1_to_1000000";
        jdbc.execute("create or replace view many_notes as select seq as id, 'a note' as words from " + numbers);
        return pool;
    }

    private static TransactionTemplate vetoing(PlatformTransactionManager manager) {
        new CommitVeto().postProcessBeforeInitialization(manager, "transactionManager");
        return new TransactionTemplate(manager);
    }

    private static void assertNothingHeld(HikariDataSource pool) {
        // A connection that has failed leaves the pool on another thread.
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .until(() -> pool.getHikariPoolMXBean().getActiveConnections() == 0);
        assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
        assertThat(TransactionSynchronizationManager.isSynchronizationActive()).isFalse();
    }

    @Entity(name = "note")
    static class Note {
        @Id
        long id;

        String words = "a note";

        static Note numbered(long id) {
            Note note = new Note();
            note.id = id;
            return note;
        }
    }

    /** Spring Data calls its default methods through a method handle. */
    interface Notes extends JpaRepository<Note, Long> {

        @Query(value = "select * from many_notes", nativeQuery = true)
        List<Note> findMany();

        List<Note> findByIdGreaterThanOrderById(long id);

        default int countMany() {
            return findMany().size();
        }

        default List<Long> addReadAndRemove() {
            int before = findAll().size();
            saveAllAndFlush(List.of(Note.numbered(before + 1), Note.numbered(before + 2)));
            List<Long> ids = findByIdGreaterThanOrderById(0).stream()
                    .map(note -> note.id)
                    .collect(Collectors.toList());
            deleteAllInBatch();
            return ids;
        }
    }
}
