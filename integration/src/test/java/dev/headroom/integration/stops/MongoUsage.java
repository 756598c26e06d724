package dev.headroom.integration.stops;

import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.event.ConnectionCheckedInEvent;
import com.mongodb.event.ConnectionCheckedOutEvent;
import com.mongodb.event.ConnectionPoolListener;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.bson.Document;
import org.springframework.data.mongodb.core.MongoTemplate;

/** MongoTemplate, whose driver decodes a batch of documents after it has read all of it. */
final class MongoUsage implements Usage, ConnectionPoolListener {

    private final AtomicInteger checkedOut = new AtomicInteger();
    private final MongoClient client;
    private final MongoTemplate template;

    MongoUsage(String url) {
        client = MongoClients.create(MongoClientSettings.builder()
                .applyConnectionString(new ConnectionString(url))
                .applyToConnectionPoolSettings(pool -> pool.addConnectionPoolListener(this))
                .build());
        template = new MongoTemplate(client, "shop");
        if (!template.collectionExists("few")) {
            template.insert(List.of(new Item("one", List.of("a", "b")), new Item("two", List.of("c"))), "few");
            // A view of 600,000 documents, which takes no time to write. The driver shares strings of one
            // character, with which they would sometimes fit.
            List<Document> stages = Stream.of(
                            "{$set: {copy: {$range: [0, 300000]}}}",
                            "{$unwind: '$copy'}",
                            "{$project: {_id: 0, name: 1, tags: ['t0', 't1', 't2', 't3', 't4', 't5', 't6', 't7', 't8', 't9']}}")
                    .map(Document::parse)
                    .toList();
            template.getDb().createView("many", "few", stages);
        }
    }

    @Override
    public Object call() {
        return template.findAll(Item.class, "few");
    }

    @Override
    public void runAway() {
        template.findAll(Item.class, "many");
    }

    @Override
    public void connectionCheckedOut(ConnectionCheckedOutEvent event) {
        checkedOut.incrementAndGet();
    }

    @Override
    public void connectionCheckedIn(ConnectionCheckedInEvent event) {
        checkedOut.decrementAndGet();
    }

    @Override
    public void assertNothingLost() {
        assertThat(checkedOut).hasValue(0);
    }

    @Override
    public void close() {
        client.close();
    }

    record Item(String name, List<String> tags) {}
}
