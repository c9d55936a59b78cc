package java.time;

import java.io.Serializable;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalUnit;
import jtvm.time.Gregorian;
import jtvm.time.Temporals;

/** A year of the Gregorian calendar. */
public final class Year implements Temporal, TemporalAdjuster, Comparable<Year>, Serializable {
    public static final int MIN_VALUE = -999_999_999;
    public static final int MAX_VALUE = 999_999_999;

    private final LocalDate first;

    private Year(LocalDate first) {
        this.first = first;
    }

    public static Year now() {
        return now(Clock.systemDefaultZone());
    }

    public static Year now(ZoneId zone) {
        return now(Clock.system(zone));
    }

    public static Year now(Clock clock) {
        return from(LocalDate.now(clock));
    }

    public static Year of(int year) {
        return new Year(LocalDate.of(year, 1, 1));
    }

    public static Year from(TemporalAccessor time) {
        return of(time.get(ChronoField.YEAR));
    }

    public static boolean isLeap(long year) {
        return Gregorian.isLeap(year);
    }

    public static Year parse(CharSequence text) {
        return parse(text, DateTimeFormatter.ofPattern("u"));
    }

    public static Year parse(CharSequence text, DateTimeFormatter formatter) {
        return formatter.parse(text, Year::from);
    }

    public String format(DateTimeFormatter formatter) {
        return formatter.format(this);
    }

    public int getValue() {
        return first.getYear();
    }

    public boolean isLeap() {
        return first.isLeapYear();
    }

    public int length() {
        return first.lengthOfYear();
    }

    public LocalDate atDay(int day) {
        return first.withDayOfYear(day);
    }

    public YearMonth atMonth(int month) {
        return YearMonth.of(getValue(), month);
    }

    public YearMonth atMonth(Month month) {
        return atMonth(month.getValue());
    }

    public LocalDate atMonthDay(MonthDay day) {
        return day.atYear(getValue());
    }

    public Year plusYears(long amount) {
        return plus(amount, ChronoUnit.YEARS);
    }

    public Year minusYears(long amount) {
        return minus(amount, ChronoUnit.YEARS);
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return field instanceof ChronoField own
                ? own.isDateBased() && own.getBaseUnit().getDuration().compareTo(ChronoUnit.YEARS.getDuration()) >= 0
                : field != null && field.isSupportedBy(this);
    }

    @Override
    public boolean isSupported(TemporalUnit unit) {
        return unit instanceof ChronoUnit own ? own.isDateBased() && own.compareTo(ChronoUnit.YEARS) >= 0
                                              : unit != null && unit.isSupportedBy(this);
    }

    @Override
    public long getLong(TemporalField field) {
        if (!(field instanceof ChronoField own)) {
            return field.getFrom(this);
        }
        Temporals.checkSupported(this, own);
        return first.getLong(own);
    }

    @Override
    public Year with(TemporalField field, long value) {
        if (!(field instanceof ChronoField own)) {
            return field.adjustInto(this, value);
        }
        Temporals.checkSupported(this, own);
        return new Year(first.with(own, value));
    }

    @Override
    public Year plus(long amount, TemporalUnit unit) {
        if (!(unit instanceof ChronoUnit own)) {
            return unit.addTo(this, amount);
        }
        Temporals.checkSupported(this, own);
        return new Year(first.plus(amount, own));
    }

    @Override
    public Year with(TemporalAdjuster adjuster) {
        return (Year) adjuster.adjustInto(this);
    }

    @Override
    public Year plus(TemporalAmount amount) {
        return (Year) amount.addTo(this);
    }

    @Override
    public Year minus(TemporalAmount amount) {
        return (Year) amount.subtractFrom(this);
    }

    @Override
    public Year minus(long amount, TemporalUnit unit) {
        return amount == Long.MIN_VALUE ? plus(Long.MAX_VALUE, unit).plus(1, unit) : plus(-amount, unit);
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        Year other = from(end);
        if (!(unit instanceof ChronoUnit own)) {
            return unit.between(this, other);
        }
        Temporals.checkSupported(this, own);
        return first.until(other.first, own);
    }

    @Override
    public Temporal adjustInto(Temporal time) {
        return time.with(ChronoField.YEAR, getLong(ChronoField.YEAR));
    }

    public boolean isBefore(Year other) {
        return compareTo(other) < 0;
    }

    public boolean isAfter(Year other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(Year other) {
        return first.compareTo(other.first);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Year that && first.equals(that.first);
    }

    @Override
    public int hashCode() {
        return getValue();
    }

    @Override
    public String toString() {
        return Integer.toString(getValue());
    }
}
