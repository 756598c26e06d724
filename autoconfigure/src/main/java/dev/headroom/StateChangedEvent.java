package dev.headroom;

/**
 * The application event for a change of state or reason. Listeners are called in order on a thread of their own, so a
 * slow one delays no request.
 *
 * @param previous the state before the change
 * @param state the state after the change
 * @param reason why requests are now refused, or {@link Reason#NONE}
 */
public record StateChangedEvent(State previous, State state, Reason reason) {}
