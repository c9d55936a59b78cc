package java.text;

import java.util.Date;
import jtvm.text.CivilTime;

/** Turns dates into text. */
public abstract class DateFormat extends Format {
    String pattern = "M/d/yy, h:mm a";

    protected DateFormat() {}

    public final String format(Date date) {
        return new CivilTime(date.toInstant()).format(pattern);
    }

    public final String format(Object time) {
        return format(time instanceof Number millis ? new Date(millis.longValue()) : (Date) time);
    }
}
