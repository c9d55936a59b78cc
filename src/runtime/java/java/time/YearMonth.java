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
import jtvm.time.Temporals;

/** A month of a year. */
public final class YearMonth implements Temporal, TemporalAdjuster, Comparable<YearMonth>, Serializable {
    private final LocalDate first;

    private YearMonth(LocalDate first) {
        this.first = first;
    }

    public static YearMonth now() {
        return now(Clock.systemDefaultZone());
    }

    public static YearMonth now(ZoneId zone) {
        return now(Clock.system(zone));
    }

    public static YearMonth now(Clock clock) {
        return from(LocalDate.now(clock));
    }

    public static YearMonth of(int year, int month) {
        return new YearMonth(LocalDate.of(year, month, 1));
    }

    public static YearMonth of(int year, Month month) {
        return of(year, month.getValue());
    }

    public static YearMonth from(TemporalAccessor time) {
        return of(time.get(ChronoField.YEAR), time.get(ChronoField.MONTH_OF_YEAR));
    }

    public static YearMonth parse(CharSequence text) {
        return parse(text, DateTimeFormatter.ofPattern("uuuu-MM"));
    }

    public static YearMonth parse(CharSequence text, DateTimeFormatter formatter) {
        return formatter.parse(text, YearMonth::from);
    }

    public String format(DateTimeFormatter formatter) {
        return formatter.format(this);
    }

    public int getYear() {
        return first.getYear();
    }

    public int getMonthValue() {
        return first.getMonthValue();
    }

    public Month getMonth() {
        return first.getMonth();
    }

    public boolean isLeapYear() {
        return first.isLeapYear();
    }

    public int lengthOfMonth() {
        return first.lengthOfMonth();
    }

    public int lengthOfYear() {
        return first.lengthOfYear();
    }

    public boolean isValidDay(int day) {
        return day >= 1 && day <= lengthOfMonth();
    }

    public LocalDate atDay(int day) {
        return first.withDayOfMonth(day);
    }

    public LocalDate atEndOfMonth() {
        return atDay(lengthOfMonth());
    }

    public YearMonth withYear(int value) {
        return with(ChronoField.YEAR, value);
    }

    public YearMonth withMonth(int value) {
        return with(ChronoField.MONTH_OF_YEAR, value);
    }

    public YearMonth plusYears(long amount) {
        return plus(amount, ChronoUnit.YEARS);
    }

    public YearMonth minusYears(long amount) {
        return minus(amount, ChronoUnit.YEARS);
    }

    public YearMonth plusMonths(long amount) {
        return plus(amount, ChronoUnit.MONTHS);
    }

    public YearMonth minusMonths(long amount) {
        return minus(amount, ChronoUnit.MONTHS);
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return field instanceof ChronoField own
                ? own.isDateBased() && own.getBaseUnit().getDuration().compareTo(ChronoUnit.MONTHS.getDuration()) >= 0
                : field != null && field.isSupportedBy(this);
    }

    @Override
    public boolean isSupported(TemporalUnit unit) {
        return unit instanceof ChronoUnit own ? own.isDateBased() && own.compareTo(ChronoUnit.MONTHS) >= 0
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
    public YearMonth with(TemporalField field, long value) {
        if (!(field instanceof ChronoField own)) {
            return field.adjustInto(this, value);
        }
        Temporals.checkSupported(this, own);
        return new YearMonth(first.with(own, value));
    }

    @Override
    public YearMonth plus(long amount, TemporalUnit unit) {
        if (!(unit instanceof ChronoUnit own)) {
            return unit.addTo(this, amount);
        }
        Temporals.checkSupported(this, own);
        return new YearMonth(first.plus(amount, own));
    }

    @Override
    public YearMonth with(TemporalAdjuster adjuster) {
        return (YearMonth) adjuster.adjustInto(this);
    }

    @Override
    public YearMonth plus(TemporalAmount amount) {
        return (YearMonth) amount.addTo(this);
    }

    @Override
    public YearMonth minus(TemporalAmount amount) {
        return (YearMonth) amount.subtractFrom(this);
    }

    @Override
    public YearMonth minus(long amount, TemporalUnit unit) {
        return amount == Long.MIN_VALUE ? plus(Long.MAX_VALUE, unit).plus(1, unit) : plus(-amount, unit);
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        YearMonth other = from(end);
        if (!(unit instanceof ChronoUnit own)) {
            return unit.between(this, other);
        }
        Temporals.checkSupported(this, own);
        return first.until(other.first, own);
    }

    @Override
    public Temporal adjustInto(Temporal time) {
        return time.with(ChronoField.PROLEPTIC_MONTH, getLong(ChronoField.PROLEPTIC_MONTH));
    }

    public boolean isBefore(YearMonth other) {
        return compareTo(other) < 0;
    }

    public boolean isAfter(YearMonth other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(YearMonth other) {
        return first.compareTo(other.first);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof YearMonth that && first.equals(that.first);
    }

    @Override
    public int hashCode() {
        return getYear() ^ getMonthValue() << 27;
    }

    @Override
    public String toString() {
        String date = first.toString().replace("+", "");
        return date.substring(0, date.lastIndexOf('-'));
    }
}
