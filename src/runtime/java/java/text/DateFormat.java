package java.text;

import java.time.Instant;
import java.util.Date;
import jtvm.text.CivilTime;

/** Turns dates into text. */
public abstract class DateFormat extends Format {
    String pattern = "M/d/yy, h:mm a";

    /** The time being formatted. The JDK's formats keep it too, which is why two threads must not share one. */
    private Instant time;

    protected DateFormat() {}

    public final String format(Date date) {
        time = CivilTime.inDefaultZone(date.toInstant());
        return new CivilTime(time).format(pattern);
    }

    public final String format(Object value) {
        return format(value instanceof Number millis ? new Date(millis.longValue()) : (Date) value);
    }
}
