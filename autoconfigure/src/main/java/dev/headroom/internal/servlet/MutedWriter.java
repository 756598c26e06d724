package dev.headroom.internal.servlet;

import dev.headroom.internal.checkpoint.Run;
import java.io.PrintWriter;

/** The writer of a {@link MutedResponse}. All that a print writer does ends in these methods. */
final class MutedWriter extends PrintWriter {

    final PrintWriter target;

    private final Run run;

    MutedWriter(PrintWriter target, Run run) {
        super(target);
        this.target = target;
        this.run = run;
    }

    @Override
    public void write(int character) {
        if (!run.stopped()) {
            target.write(character);
        }
    }

    @Override
    public void write(char[] text, int offset, int length) {
        if (!run.stopped()) {
            target.write(text, offset, length);
        }
    }

    @Override
    public void write(String text, int offset, int length) {
        if (!run.stopped()) {
            target.write(text, offset, length);
        }
    }

    @Override
    public void println() {
        if (!run.stopped()) {
            target.println();
        }
    }

    @Override
    public void flush() {
        if (!run.stopped()) {
            target.flush();
        }
    }

    @Override
    public void close() {
        if (!run.stopped()) {
            target.close();
        }
    }

    @Override
    public boolean checkError() {
        return run.stopped() || target.checkError();
    }
}
