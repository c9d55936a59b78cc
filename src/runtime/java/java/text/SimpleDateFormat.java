package java.text;

import java.util.Date;
import java.util.Objects;
import jtvm.text.CivilTime;

/** Turns dates into text by a pattern, in UTC. */
public class SimpleDateFormat extends DateFormat {
    private final String pattern;

    public SimpleDateFormat(String pattern) {
        this.pattern = Objects.requireNonNull(pattern);
    }

    public String format(Date date) {
        return new CivilTime(date.toInstant()).format(pattern);
    }

    public String toPattern() {
        return pattern;
    }
}
