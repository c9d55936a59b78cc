package java.text;

import java.util.Date;
import java.util.List;
import java.util.Objects;
import jtvm.lang.Refusals;

/** Fills the numbered places of a message, such as {0}. */
public class MessageFormat extends Format {
    private String pattern;

    /** What is being formatted. As with the other formats, two threads must not share one. */
    private Object[] values;

    public MessageFormat(String pattern) {
        this.pattern = Objects.requireNonNull(pattern);
    }

    public void applyPattern(String pattern) {
        this.pattern = Objects.requireNonNull(pattern);
    }

    public String toPattern() {
        return pattern;
    }

    @Override
    public final StringBuffer format(Object arguments, StringBuffer out, FieldPosition field) {
        return format((Object[]) arguments, out, field);
    }

    public final StringBuffer format(Object[] arguments, StringBuffer out, FieldPosition field) {
        values = arguments;
        return out.append(format(pattern, values));
    }

    @Override
    public Object parseObject(String text, ParsePosition position) {
        throw Refusals.of("parsing by a MessageFormat");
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

    private static String place(String description, Object[] arguments) {
        String[] words = description.split(",", 3);
        int index;
        try {
            index = Integer.parseInt(words[0]);
        } catch (NumberFormatException unfit) {
            throw new IllegalArgumentException("can't parse argument number: " + words[0], unfit);
        }
        if (arguments == null || index >= arguments.length) {
            return "{" + index + "}";
        }
        Object value = arguments[index];
        if (value != null && words.length > 1) {
            return formatOf(words[1].trim(), words.length > 2 ? words[2] : "").format(value);
        }
        return value instanceof Number  ? NumberFormat.getInstance().format(value)
                : value instanceof Date ? DateFormat.getInstance().format(value)
                                        : String.valueOf(value);
    }

    private static Format formatOf(String type, String style) {
        int length = List.of("full", "long", "medium", "short").indexOf(style.isBlank() ? "medium" : style.trim());
        return switch (type) {
            case "number" ->
                switch (style.trim()) {
                    case "" -> NumberFormat.getInstance();
                    case "integer" -> NumberFormat.getIntegerInstance();
                    case "percent" -> NumberFormat.getPercentInstance();
                    case "currency" -> NumberFormat.getCurrencyInstance();
                    default -> new DecimalFormat(style);
                };
            case "date" -> length < 0 ? new SimpleDateFormat(style) : DateFormat.getDateInstance(length);
            case "time" -> length < 0 ? new SimpleDateFormat(style) : DateFormat.getTimeInstance(length);
            case "choice" -> throw Refusals.of("ChoiceFormat");
            default -> throw new IllegalArgumentException("unknown format type: " + type);
        };
    }
}
