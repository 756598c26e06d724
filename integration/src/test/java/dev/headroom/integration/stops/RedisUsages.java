package dev.headroom.integration.stops;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import redis.clients.jedis.RedisClient;

/** Redis clients. Each runs away by keeping one large value after another. */
final class RedisUsages {

    private static final String PAGE = "x".repeat(256 << 10);

    private RedisUsages() {}

    static Usage lettuce(int port) {
        LettuceConnectionFactory factory = new LettuceConnectionFactory("127.0.0.1", port);
        factory.afterPropertiesSet();
        StringRedisTemplate redis = new StringRedisTemplate(factory);
        redis.opsForValue().multiSet(Map.of("page", PAGE, "one", "1", "two", "2"));
        return SimpleUsage.of(
                        () -> keep(redis.opsForValue().multiGet(List.of("one", "two"))),
                        () -> Usage.hoard(() -> redis.opsForValue().get("page")))
                .closing(factory::destroy);
    }

    static Usage jedis(int port) {
        RedisClient redis = RedisClient.create("127.0.0.1", port);
        redis.mset("page", PAGE, "one", "1", "two", "2");
        return SimpleUsage.of(() -> keep(redis.mget("one", "two")), () -> Usage.hoard(() -> redis.get("page")))
                .checking(() -> assertThat(redis.getPool().getNumActive()).isZero())
                .closing(redis);
    }

    private static List<String> keep(List<String> values) {
        List<String> kept = new ArrayList<>();
        values.forEach(kept::add);
        return kept;
    }
}
