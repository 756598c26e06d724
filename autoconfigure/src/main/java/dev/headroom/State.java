package dev.headroom;

/** What happens to requests. */
public enum State {

    /** All requests are admitted. */
    ADMITTING,

    /** Requests whose cost does not fit are refused, and the rest are admitted. */
    LIMITING,

    /** Memory is short with no request in flight, so requests are refused whatever they cost. */
    REFUSING
}
