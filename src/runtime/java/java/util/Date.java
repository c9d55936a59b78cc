package java.util;

import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;

/** A point in time, in milliseconds since 1970. It prints in the default time zone. */
public class Date implements Serializable, Cloneable, Comparable<Date> {
    private long millis;

    public Date() {
        this(System.currentTimeMillis());
    }

    public Date(long millis) {
        this.millis = millis;
    }

    @Deprecated
    public Date(int year, int month, int day) {
        this(year, month, day, 0, 0);
    }

    @Deprecated
    public Date(int year, int month, int day, int hour, int minute) {
        this(year, month, day, hour, minute, 0);
    }

    @Deprecated
    public Date(int year, int month, int day, int hour, int minute, int second) {
        this(new GregorianCalendar(1900 + year, month, day, hour, minute, second).getTimeInMillis());
    }

    public static Date from(Instant instant) {
        return new Date(instant.toEpochMilli());
    }

    public long getTime() {
        return millis;
    }

    public void setTime(long millis) {
        this.millis = millis;
    }

    public Instant toInstant() {
        return Instant.ofEpochMilli(millis);
    }

    public boolean before(Date other) {
        return millis < other.millis;
    }

    public boolean after(Date other) {
        return millis > other.millis;
    }

    @Override
    public int compareTo(Date other) {
        return Long.compare(millis, other.millis);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Date that && millis == that.millis;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(millis);
    }

    @Override
    public Object clone() {
        return new Date(millis);
    }

    @Override
    public String toString() {
        return DateTimeFormatter.ofPattern("EEE MMM dd HH:mm:ss zzz yyyy", Locale.US).format(local());
    }

    @Deprecated
    public int getYear() {
        return local().getYear() - 1900;
    }

    @Deprecated
    public int getMonth() {
        return local().getMonthValue() - 1;
    }

    @Deprecated
    public int getDate() {
        return local().getDayOfMonth();
    }

    @Deprecated
    public int getDay() {
        return local().getDayOfWeek().getValue() % 7;
    }

    @Deprecated
    public int getHours() {
        return local().getHour();
    }

    @Deprecated
    public int getMinutes() {
        return local().getMinute();
    }

    @Deprecated
    public int getSeconds() {
        return local().getSecond();
    }

    private ZonedDateTime local() {
        return toInstant().atZone(ZoneId.systemDefault());
    }
}
