package java.text;

import java.util.Date;

/** Turns dates into text. */
public abstract class DateFormat {
    protected DateFormat() {}

    public abstract String format(Date date);
}
