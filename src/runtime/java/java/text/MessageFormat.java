package java.text;

import java.util.Objects;

/** Fills the numbered places of a message, such as {0}. */
public class MessageFormat extends Format {
    private final String pattern;

    /** What is being formatted. As with the other formats, two threads must not share one. */
    private Object[] values;

    public MessageFormat(String pattern) {
        this.pattern = Objects.requireNonNull(pattern);
    }

    public final String format(Object arguments) {
        values = (Object[]) arguments;
        return format(pattern, values);
    }

    public static String format(String pattern, Object... arguments) {
        StringBuilder text = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i < pattern.length(); i++) {
            char c = pattern.charAt(i);
            if (pattern.startsWith("''", i)) {
                text.append(pattern.charAt(++i));
            } else if (c == '\'') {
                quoted = !quoted;
            } else if (c != '{' || quoted) {
                text.append(c);
            } else {
                int end = pattern.indexOf('}', i);
                if (end < 0) {
                    throw new IllegalArgumentException("Unmatched braces in the pattern.");
                }
                text.append(place(pattern.substring(i + 1, end), arguments));
                i = end;
            }
        }
        return text.toString();
    }

    private static String place(String name, Object[] arguments) {
        if (name.contains(",")) {
            throw new IllegalArgumentException(
                    "jtvm's library lacks format types, as in {" + name + "}");
        }
        int index = Integer.parseInt(name);
        if (index >= arguments.length) {
            return "{" + index + "}";
        }
        return arguments[index] instanceof Number
                ? NumberFormat.getInstance().format(arguments[index])
                : String.valueOf(arguments[index]);
    }
}
