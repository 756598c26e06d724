package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Room;
import dev.headroom.internal.admission.Terms;
import dev.headroom.internal.limit.Limits;
import java.util.ArrayList;
import java.util.List;

/** Keeps the terms of every shape up to date, by slot. */
final class Planner {
    private final List<Terms> terms = new ArrayList<>();
    private List<Terms> published = List.of();
    private List<Profile> previous = List.of();
    private long sweptAt;

    /** Renews those of the shapes that have or just had requests, and once a second all, since they fade. */
    List<Terms> terms(Traffic traffic, Room room, long collecting, Limits limits, long now) {
        List<Profile> due = new ArrayList<>(traffic.active());
        if (Math.abs(now - sweptAt) >= Times.SECOND) {
            sweptAt = now;
            due = traffic.all().toList();
        } else {
            previous.stream().filter(profile -> !traffic.isActive(profile)).forEach(due::add);
        }
        previous = traffic.active();
        for (Profile profile : due) {
            Terms renewed = profile.terms(room, traffic.giant(), collecting, limits.maxWait(), now);
            int slot = profile.shape.slot();
            while (terms.size() <= slot) {
                // A slot whose shape has not been seen yet holds another's terms, which a plan passes over.
                terms.add(renewed);
            }
            terms.set(slot, renewed);
        }
        return published = due.isEmpty() ? published : List.copyOf(terms);
    }
}
