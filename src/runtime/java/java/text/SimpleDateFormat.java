package java.text;

import java.util.Objects;

/** Turns dates into text by a pattern, in UTC. */
public class SimpleDateFormat extends DateFormat {
    public SimpleDateFormat() {}

    public SimpleDateFormat(String pattern) {
        this.pattern = Objects.requireNonNull(pattern);
    }

    public String toPattern() {
        return pattern;
    }
}
