package dev.headroom.internal.settings;

import dev.headroom.internal.Words;
import org.jspecify.annotations.Nullable;

/** A value that a key does not allow. */
public final class InvalidSettingException extends IllegalArgumentException {

    private final String problem;
    private final String allowed;

    /**
     * @param rule what is wrong with the value, to follow "which"
     * @param allowed a sentence that says what to write
     */
    public InvalidSettingException(String key, @Nullable Object value, String rule, String allowed) {
        this(
                key + " is " + (value == null ? "unset" : Words.quoted(value.toString())) + ", which " + rule + ".",
                allowed);
    }

    private InvalidSettingException(String problem, String allowed) {
        super(problem + " " + allowed);
        this.problem = problem;
        this.allowed = allowed;
    }

    String problem() {
        return problem;
    }

    String allowed() {
        return allowed;
    }
}
