package java.lang;

import java.util.Arrays;

/** The text that printStackTrace writes. */
final class TraceText {
    private final StringBuilder text = new StringBuilder();
    private Throwable[] seen = new Throwable[0];

    private TraceText() {}

    static String of(Throwable exception) {
        TraceText trace = new TraceText();
        trace.add(exception, "", "", new StackTraceElement[0]);
        return trace.text.toString();
    }

    private void add(
            Throwable exception, String indent, String caption, StackTraceElement[] enclosing) {
        text.append(indent).append(caption);
        for (Throwable earlier : seen) {
            if (earlier == exception) {
                text.append("[CIRCULAR REFERENCE: ").append(exception).append("]\n");
                return;
            }
        }
        seen = Arrays.copyOf(seen, seen.length + 1);
        seen[seen.length - 1] = exception;
        text.append(exception).append('\n');
        StackTraceElement[] frames = exception.frames();
        int shared = 0;
        while (shared < Math.min(frames.length, enclosing.length)
                && frames[frames.length - 1 - shared].equals(
                        enclosing[enclosing.length - 1 - shared])) {
            shared++;
        }
        for (int i = 0; i < frames.length - shared; i++) {
            text.append(indent).append("\tat ").append(frames[i]).append('\n');
        }
        if (shared > 0) {
            text.append(indent).append("\t... ").append(shared).append(" more\n");
        }
        for (Throwable suppressed : exception.getSuppressed()) {
            add(suppressed, indent + "\t", "Suppressed: ", frames);
        }
        Throwable cause = exception.getCause();
        if (cause != null) {
            add(cause, indent, "Caused by: ", frames);
        }
    }
}
