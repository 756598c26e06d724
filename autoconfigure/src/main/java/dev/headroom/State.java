package dev.headroom;

/** What happens to requests. */
public enum State {

    /** Memory holds no request back. */
    ADMITTING,

    /** Requests and jobs whose cost does not fit wait or are paused, or requests are refused. The rest are admitted. */
    LIMITING,

    /** Memory is short with no request in flight, so requests are refused whatever they cost. */
    REFUSING
}
