package java.time;

import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalField;
import java.util.Locale;
import jtvm.time.Names;
import jtvm.time.Temporals;

/** A day of the week. */
public enum DayOfWeek implements TemporalAccessor, TemporalAdjuster {
    MONDAY,
    TUESDAY,
    WEDNESDAY,
    THURSDAY,
    FRIDAY,
    SATURDAY,
    SUNDAY;

    public static DayOfWeek of(int value) {
        if (value < 1 || value > 7) {
            throw new DateTimeException("Invalid value for " + ChronoField.DAY_OF_WEEK + ": " + value);
        }
        return values()[value - 1];
    }

    public static DayOfWeek from(TemporalAccessor time) {
        return of(time.get(ChronoField.DAY_OF_WEEK));
    }

    public int getValue() {
        return ordinal() + 1;
    }

    public DayOfWeek plus(long count) {
        return values()[Math.floorMod(ordinal() + count % 7, 7)];
    }

    public DayOfWeek minus(long count) {
        return plus(-(count % 7));
    }

    public String getDisplayName(TextStyle style, Locale locale) {
        return Names.of(ChronoField.DAY_OF_WEEK, getValue(), style, locale);
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return field instanceof ChronoField own ? own == ChronoField.DAY_OF_WEEK
                                                : field != null && field.isSupportedBy(this);
    }

    @Override
    public long getLong(TemporalField field) {
        if (!(field instanceof ChronoField own)) {
            return field.getFrom(this);
        }
        Temporals.checkSupported(this, own);
        return getValue();
    }

    @Override
    public Temporal adjustInto(Temporal time) {
        return time.with(ChronoField.DAY_OF_WEEK, getValue());
    }
}
