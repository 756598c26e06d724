package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.checkpoint.StopOrder;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The checkpoint in the Hibernate of each Boot version, and the veto on commits. */
class TransactionTest {

    @Test
    void aRequestThatIsStoppedWhileItLoadsEntitiesRollsBackThoughItCarriesOn() {
        try (Running app = Running.with(List.of(Database.class, Notes.class), "server.shutdown=immediate")) {
            Http http = app.http();

            assertThat(http.send("POST", "/notes/1?stop=false", "").body()).isEqualTo("1");
            assertThat(http.send("POST", "/notes/2?stop=true", "").statusCode()).isEqualTo(503);
            assertThat(http.send("POST", "/notes/3?stop=false", "").body()).isEqualTo("2");
            assertThat(app.context().getBean(JpaTransactionManager.class))
                    .isExactlyInstanceOf(JpaTransactionManager.class);
        }
    }

    @Test
    void whatAStoppedRequestWritesInAFinallyBlockIsCommitted() {
        try (Running app = Running.with(List.of(Database.class, Notes.class), "server.shutdown=immediate")) {
            Http http = app.http();
            http.send("POST", "/notes/1?stop=false", "");

            assertThat(http.send("POST", "/notes/2/then/3", "").statusCode()).isEqualTo(503);
            assertThat(http.send("POST", "/notes/2?stop=false", "").body()).isEqualTo("3");
        }
    }

    @Entity(name = "Note")
    static class Note {
        @Id
        long id;

        String text = "note";
    }

    static class Database {
        @Bean
        LocalContainerEntityManagerFactoryBean entityManagerFactory() {
            LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean();
            factory.setDataSource(new DriverManagerDataSource("jdbc:h2:mem:notes;DB_CLOSE_DELAY=-1"));
            factory.setManagedTypes(PersistenceManagedTypes.of(Note.class.getName()));
            factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
            factory.setJpaPropertyMap(Map.of("hibernate.hbm2ddl.auto", "create"));
            return factory;
        }

        @Bean
        JpaTransactionManager transactionManager(EntityManagerFactory factory) {
            return new JpaTransactionManager(factory);
        }
    }

    @RestController
    static class Notes {
        private final EntityManager entities;
        private final TransactionTemplate transaction;

        Notes(EntityManagerFactory factory, JpaTransactionManager manager) {
            this.entities = SharedEntityManagerCreator.createSharedEntityManager(factory);
            this.transaction = new TransactionTemplate(manager);
        }

        @PostMapping("/notes/{id}/then/{cleanUp}")
        void addAndCleanUp(@PathVariable long id, @PathVariable long cleanUp) {
            try {
                add(id, true);
            } finally {
                add(cleanUp, false);
            }
        }

        @PostMapping("/notes/{id}")
        Integer add(@PathVariable long id, @RequestParam boolean stop) {
            return transaction.execute(status -> {
                Note note = new Note();
                note.id = id;
                entities.persist(note);
                if (stop) {
                    Checkpoint.current().stop(new StopOrder(1, false, false));
                }
                try {
                    return entities.createQuery("from Note", Note.class)
                            .getResultList()
                            .size();
                } catch (Throwable ignored) {
                    return -1;
                }
            });
        }
    }
}
