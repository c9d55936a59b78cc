package java.time;

import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalField;
import java.util.Locale;
import jtvm.time.Gregorian;
import jtvm.time.Names;
import jtvm.time.Temporals;

/** A month of the year. */
public enum Month implements TemporalAccessor, TemporalAdjuster {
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
        if (value < 1 || value > 12) {
            throw new DateTimeException("Invalid value for " + ChronoField.MONTH_OF_YEAR + ": " + value);
        }
        return values()[value - 1];
    }

    public static Month from(TemporalAccessor time) {
        return of(time.get(ChronoField.MONTH_OF_YEAR));
    }

    public int getValue() {
        return ordinal() + 1;
    }

    public Month plus(long count) {
        return values()[Math.floorMod(ordinal() + count % 12, 12)];
    }

    public Month minus(long count) {
        return plus(-(count % 12));
    }

    public String getDisplayName(TextStyle style, Locale locale) {
        return Names.of(ChronoField.MONTH_OF_YEAR, getValue(), style, locale);
    }

    public int length(boolean leap) {
        return Gregorian.monthLength(leap ? 0 : 1, getValue());
    }

    public int minLength() {
        return length(false);
    }

    public int maxLength() {
        return length(true);
    }

    public int firstDayOfYear(boolean leap) {
        return LocalDate.of(leap ? 0 : 1, this, 1).getDayOfYear();
    }

    public Month firstMonthOfQuarter() {
        return minus(ordinal() % 3);
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return field instanceof ChronoField own ? own == ChronoField.MONTH_OF_YEAR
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
        return time.with(ChronoField.MONTH_OF_YEAR, getValue());
    }
}
