package java.util;

import java.io.Serializable;
import java.time.Instant;
import jtvm.text.CivilTime;

/** A point in time, in milliseconds since 1970. It prints in UTC. */
public class Date implements Serializable, Cloneable, Comparable<Date> {
    private long millis;

    public Date() {
        this(System.currentTimeMillis());
    }

    public Date(long millis) {
        this.millis = millis;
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
        return new CivilTime(CivilTime.inDefaultZone(toInstant())).format("EEE MMM dd HH:mm:ss zzz yyyy");
    }
}
