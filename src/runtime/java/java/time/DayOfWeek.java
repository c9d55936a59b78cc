package java.time;

import java.time.temporal.TemporalAccessor;

/** A day of the week, numbered from 1. */
public enum DayOfWeek implements TemporalAccessor {
    MONDAY,
    TUESDAY,
    WEDNESDAY,
    THURSDAY,
    FRIDAY,
    SATURDAY,
    SUNDAY;

    public static DayOfWeek of(int value) {
        if (value < 1 || value > values().length) {
            throw new DateTimeException("Invalid value for DayOfWeek: " + value);
        }
        return values()[value - 1];
    }

    public int getValue() {
        return ordinal() + 1;
    }

    public DayOfWeek plus(long count) {
        return values()[Math.floorMod(ordinal() + count % values().length, values().length)];
    }

    public DayOfWeek minus(long count) {
        return plus(-(count % values().length));
    }
}
