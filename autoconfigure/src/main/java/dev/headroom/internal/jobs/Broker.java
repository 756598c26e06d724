package dev.headroom.internal.jobs;

import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;

/** Spring's library for one kind of broker. Each has a class of its own, which is loaded only if the library is there. */
public abstract class Broker {

    Broker() {}

    /** Returns the containers of the library's annotated listeners. */
    abstract List<ListenerContainer> containers(ListableBeanFactory beans);
}
