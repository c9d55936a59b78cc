package java.util;

/** Builds text from parts with a delimiter between them. */
public final class StringJoiner {
    private final String delimiter;
    private final String prefix;
    private final String suffix;
    private String emptyValue;

    /** Null until there is a part. */
    private StringBuilder parts;

    public StringJoiner(CharSequence delimiter) {
        this(delimiter, "", "");
    }

    public StringJoiner(CharSequence delimiter, CharSequence prefix, CharSequence suffix) {
        this.delimiter = delimiter.toString();
        this.prefix = prefix.toString();
        this.suffix = suffix.toString();
        emptyValue = this.prefix + this.suffix;
    }

    public StringJoiner setEmptyValue(CharSequence text) {
        emptyValue = text.toString();
        return this;
    }

    public StringJoiner add(CharSequence part) {
        String text = String.valueOf(part);
        if (parts == null) {
            parts = new StringBuilder();
        } else {
            parts.append(delimiter);
        }
        parts.append(text);
        return this;
    }

    public StringJoiner merge(StringJoiner other) {
        return other.parts == null ? this : add(other.parts);
    }

    public int length() {
        return toString().length();
    }

    @Override
    public String toString() {
        return parts == null ? emptyValue : prefix + parts + suffix;
    }
}
