package java.time;

import java.time.temporal.TemporalAccessor;

/** A month of the year, numbered from 1. */
public enum Month implements TemporalAccessor {
    JANUARY,
    FEBRUARY,
    MARCH,
    APRIL,
    MAY,
    JUNE,
    JULY,
    AUGUST,
    SEPTEMBER,
    OCTOBER,
    NOVEMBER,
    DECEMBER;

    public static Month of(int value) {
        if (value < 1 || value > values().length) {
            throw new DateTimeException("Invalid value for Month: " + value);
        }
        return values()[value - 1];
    }

    public int getValue() {
        return ordinal() + 1;
    }

    public Month plus(long count) {
        return values()[Math.floorMod(ordinal() + count % values().length, values().length)];
    }

    public Month minus(long count) {
        return plus(-(count % values().length));
    }
}
