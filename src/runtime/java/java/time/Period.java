package java.time;

import java.io.Serializable;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalUnit;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jtvm.time.Temporals;

/** An amount of years, months and days. */
public final class Period implements TemporalAmount, Serializable {
    public static final Period ZERO = new Period(0, 0, 0);

    private final int years;
    private final int months;
    private final int days;

    private Period(long years, long months, long days) {
        this.years = Math.toIntExact(years);
        this.months = Math.toIntExact(months);
        this.days = Math.toIntExact(days);
    }

    public static Period of(int years, int months, int days) {
        return new Period(years, months, days);
    }

    public static Period ofYears(int years) {
        return of(years, 0, 0);
    }

    public static Period ofMonths(int months) {
        return of(0, months, 0);
    }

    public static Period ofWeeks(int weeks) {
        return new Period(0, 0, 7L * weeks);
    }

    public static Period ofDays(int days) {
        return of(0, 0, days);
    }

    public static Period between(LocalDate start, LocalDate end) {
        return start.until(end);
    }

    public static Period from(TemporalAmount amount) {
        Period sum = ZERO;
        for (TemporalUnit unit : amount.getUnits()) {
            long count = amount.get(unit);
            if (!ZERO.getUnits().contains(unit)) {
                throw new DateTimeException("Unit must be Years, Months or Days, but was " + unit);
            }
            sum = unit == ChronoUnit.YEARS      ? sum.plusYears(count)
                    : unit == ChronoUnit.MONTHS ? sum.plusMonths(count)
                                                : sum.plusDays(count);
        }
        return sum;
    }

    public static Period parse(CharSequence text) {
        Matcher parts =
                Pattern.compile("(?i)([-+]?)P(?=.)(?:N)Y)?(?:N)M)?(?:N)W)?(?:N)D)?".replace("N", "([-+]?\\d{1,10}"))
                        .matcher(text);
        if (!parts.matches()) {
            throw new DateTimeParseException("Text cannot be parsed to a Period", text, 0);
        }
        IntToLongFunction part = group -> parts.group(group) == null ? 0 : Long.parseLong(parts.group(group));
        return new Period(part.applyAsLong(2), part.applyAsLong(3), 7 * part.applyAsLong(4) + part.applyAsLong(5))
                .multipliedBy(parts.group(1).equals("-") ? -1 : 1);
    }

    public int getYears() {
        return years;
    }

    public int getMonths() {
        return months;
    }

    public int getDays() {
        return days;
    }

    public long toTotalMonths() {
        return 12L * years + months;
    }

    public boolean isZero() {
        return equals(ZERO);
    }

    public boolean isNegative() {
        return years < 0 || months < 0 || days < 0;
    }

    @Override
    public List<TemporalUnit> getUnits() {
        return List.of(ChronoUnit.YEARS, ChronoUnit.MONTHS, ChronoUnit.DAYS);
    }

    @Override
    public long get(TemporalUnit unit) {
        if (!getUnits().contains(unit)) {
            throw Temporals.unsupported(unit);
        }
        return unit == ChronoUnit.YEARS ? years : unit == ChronoUnit.MONTHS ? months : days;
    }

    public Period withYears(int years) {
        return of(years, months, days);
    }

    public Period withMonths(int months) {
        return of(years, months, days);
    }

    public Period withDays(int days) {
        return of(years, months, days);
    }

    public Period plus(TemporalAmount amount) {
        Period other = from(amount);
        return plusYears(other.years).plusMonths(other.months).plusDays(other.days);
    }

    public Period minus(TemporalAmount amount) {
        return plus(from(amount).negated());
    }

    public Period plusYears(long amount) {
        return new Period(Math.addExact(years, amount), months, days);
    }

    public Period minusYears(long amount) {
        return new Period(Math.subtractExact(years, amount), months, days);
    }

    public Period plusMonths(long amount) {
        return new Period(years, Math.addExact(months, amount), days);
    }

    public Period minusMonths(long amount) {
        return new Period(years, Math.subtractExact(months, amount), days);
    }

    public Period plusDays(long amount) {
        return new Period(years, months, Math.addExact(days, amount));
    }

    public Period minusDays(long amount) {
        return new Period(years, months, Math.subtractExact(days, amount));
    }

    public Period multipliedBy(int factor) {
        return new Period((long) years * factor, (long) months * factor, (long) days * factor);
    }

    public Period negated() {
        return multipliedBy(-1);
    }

    public Period normalized() {
        return new Period(toTotalMonths() / 12, toTotalMonths() % 12, days);
    }

    @Override
    public Temporal addTo(Temporal time) {
        Temporal moved = months != 0 ? time.plus(toTotalMonths(), ChronoUnit.MONTHS)
                : years != 0         ? time.plus(years, ChronoUnit.YEARS)
                                     : time;
        return days == 0 ? moved : moved.plus(days, ChronoUnit.DAYS);
    }

    @Override
    public Temporal subtractFrom(Temporal time) {
        return negated().addTo(time);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Period that && years == that.years && months == that.months && days == that.days;
    }

    @Override
    public int hashCode() {
        return years + Integer.rotateLeft(months, 8) + Integer.rotateLeft(days, 16);
    }

    @Override
    public String toString() {
        return "P" + (years == 0 ? "" : years + "Y") + (months == 0 ? "" : months + "M")
                + (days == 0 && !isZero() ? "" : days + "D");
    }
}
