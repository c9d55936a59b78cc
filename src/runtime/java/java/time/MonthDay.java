package java.time;

import java.io.Serializable;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalField;
import jtvm.time.Temporals;

/** A day of a month, in no year. */
public final class MonthDay implements TemporalAccessor, TemporalAdjuster, Comparable<MonthDay>, Serializable {
    private static final int LEAP_YEAR = 2000;

    private final LocalDate date;

    private MonthDay(LocalDate date) {
        this.date = date;
    }

    public static MonthDay now() {
        return now(Clock.systemDefaultZone());
    }

    public static MonthDay now(ZoneId zone) {
        return now(Clock.system(zone));
    }

    public static MonthDay now(Clock clock) {
        return from(LocalDate.now(clock));
    }

    public static MonthDay of(int month, int day) {
        return new MonthDay(LocalDate.of(LEAP_YEAR, month, day));
    }

    public static MonthDay of(Month month, int day) {
        return of(month.getValue(), day);
    }

    public static MonthDay from(TemporalAccessor time) {
        return of(time.get(ChronoField.MONTH_OF_YEAR), time.get(ChronoField.DAY_OF_MONTH));
    }

    public static MonthDay parse(CharSequence text) {
        return parse(text, DateTimeFormatter.ofPattern("--MM-dd"));
    }

    public static MonthDay parse(CharSequence text, DateTimeFormatter formatter) {
        return formatter.parse(text, MonthDay::from);
    }

    public String format(DateTimeFormatter formatter) {
        return formatter.format(this);
    }

    public int getMonthValue() {
        return date.getMonthValue();
    }

    public Month getMonth() {
        return date.getMonth();
    }

    public int getDayOfMonth() {
        return date.getDayOfMonth();
    }

    public LocalDate atYear(int year) {
        return date.withYear(year);
    }

    public boolean isValidYear(int year) {
        return atYear(year).getDayOfMonth() == getDayOfMonth();
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return field instanceof ChronoField own ? own == ChronoField.MONTH_OF_YEAR || own == ChronoField.DAY_OF_MONTH
                                                : field != null && field.isSupportedBy(this);
    }

    @Override
    public long getLong(TemporalField field) {
        if (!(field instanceof ChronoField own)) {
            return field.getFrom(this);
        }
        Temporals.checkSupported(this, own);
        return date.getLong(own);
    }

    @Override
    public Temporal adjustInto(Temporal time) {
        return time.with(atYear(time.get(ChronoField.YEAR)));
    }

    public boolean isBefore(MonthDay other) {
        return compareTo(other) < 0;
    }

    public boolean isAfter(MonthDay other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(MonthDay other) {
        return date.compareTo(other.date);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof MonthDay that && date.equals(that.date);
    }

    @Override
    public int hashCode() {
        return getMonthValue() * 64 + getDayOfMonth();
    }

    @Override
    public String toString() {
        return "-" + date.toString().substring(4);
    }
}
