package dev.headroom.internal.limiter;

import java.util.HashMap;
import java.util.Map;

/**
 * Counts what each URL and each caller of a route has in flight or waiting, as fair queueing counts its flows. A flow
 * exists only while it has work, so their number is bounded however many callers there are. Not thread-safe.
 */
final class Flows {

    private final Map<Key, Flow> open = new HashMap<>();

    /** Counts one more unit of work, until it leaves. */
    Membership join(Route route, long url, long caller) {
        Membership membership = new Membership(flow(new Key(route, url, true)), flow(new Key(route, caller, false)));
        membership.url.work++;
        membership.caller.work++;
        return membership;
    }

    private Flow flow(Key key) {
        return open.computeIfAbsent(key, Flow::new);
    }

    int size() {
        return open.size();
    }

    /** One unit of work in the flow of its URL and in that of its caller. */
    final class Membership {

        private final Flow url;
        private final Flow caller;

        private Membership(Flow url, Flow caller) {
            this.url = url;
            this.caller = caller;
        }

        /** It is a sum, so where all share one URL, or one proxy's address, the other count decides. */
        int load() {
            return url.work + caller.work;
        }

        void leave() {
            leave(url);
            leave(caller);
        }

        private void leave(Flow flow) {
            flow.work--;
            if (flow.work == 0) {
                open.remove(flow.key);
            }
        }
    }

    private record Key(Route route, long hash, boolean ofUrl) {}

    private static final class Flow {

        final Key key;
        int work;

        Flow(Key key) {
            this.key = key;
        }
    }
}
