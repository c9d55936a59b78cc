package java.time;

import java.io.Serializable;
import java.time.chrono.ChronoLocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jtvm.text.CivilTime;

/** A day of the Gregorian calendar; now() gives it in UTC. */
public final class LocalDate implements ChronoLocalDate, Serializable {
    public static final LocalDate EPOCH = new LocalDate(1970, 1, 1);
    private static final int DAYS_BEFORE_EPOCH = 719_162;
    private final int year;
    private final int month;
    private final int day;

    private LocalDate(int year, int month, int day) {
        this.year = year;
        this.month = month;
        this.day = day;
    }

    public static LocalDate now() {
        return ofEpochDay(Duration.ofMillis(CivilTime.inDefaultZone(Instant.now()).toEpochMilli()).toDays());
    }

    public static LocalDate of(int year, int month, int day) {
        return of(year, Month.of(month), day);
    }

    public static LocalDate of(int year, Month month, int day) {
        LocalDate date = new LocalDate(year, month.getValue(), day);
        if (day < 1 || day > date.lengthOfMonth()) {
            throw new DateTimeException(
                    day == 29
                            ? "Invalid date 'February 29' as '" + year + "' is not a leap year"
                            : "Invalid date '" + month + " " + day + "'");
        }
        return date;
    }

    public static LocalDate ofEpochDay(long epochDay) {
        CivilTime civil = new CivilTime(Instant.EPOCH.plus(Duration.ofDays(epochDay)));
        return new LocalDate((int) civil.year(), civil.month(), civil.day());
    }

    public static LocalDate parse(CharSequence text) {
        Matcher parts = Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)").matcher(text);
        if (!parts.matches()) {
            throw new DateTimeException("Text '" + text + "' could not be parsed");
        }
        return of(
                Integer.parseInt(parts.group(1)),
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(3)));
    }

    public int getYear() {
        return year;
    }

    public int getMonthValue() {
        return month;
    }

    public Month getMonth() {
        return Month.of(month);
    }

    public int getDayOfMonth() {
        return day;
    }

    public DayOfWeek getDayOfWeek() {
        return DayOfWeek.THURSDAY.plus(toEpochDay());
    }

    public boolean isLeapYear() {
        return CivilTime.monthLength(year, 2) == 29;
    }

    public int lengthOfMonth() {
        return CivilTime.monthLength(year, month);
    }

    public int getDayOfYear() {
        int days = day;
        for (int earlier = 1; earlier < month; earlier++) {
            days += CivilTime.monthLength(year, earlier);
        }
        return days;
    }

    @Override
    public long toEpochDay() {
        long past = year - 1L;
        return 365 * past
                + Math.floorDiv(past, 4)
                - Math.floorDiv(past, 100)
                + Math.floorDiv(past, 400)
                + getDayOfYear()
                - 1
                - DAYS_BEFORE_EPOCH;
    }

    public LocalDate plusDays(long count) {
        return ofEpochDay(toEpochDay() + count);
    }

    public LocalDate plusWeeks(long count) {
        return plusDays(7 * count);
    }

    public LocalDate plusYears(long count) {
        return plusMonths(12 * count);
    }

    public LocalDate plusMonths(long count) {
        long months = 12L * year + month - 1 + count;
        int newYear = Math.toIntExact(Math.floorDiv(months, 12));
        int newMonth = Math.floorMod(months, 12) + 1;
        return new LocalDate(
                newYear, newMonth, Math.min(day, CivilTime.monthLength(newYear, newMonth)));
    }

    public LocalDate minusDays(long count) {
        return plusDays(-count);
    }

    public LocalDate minusWeeks(long count) {
        return plusWeeks(-count);
    }

    public LocalDate minusMonths(long count) {
        return plusMonths(-count);
    }

    public LocalDate minusYears(long count) {
        return plusYears(-count);
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        return Duration.ofDays(((LocalDate) end).toEpochDay() - toEpochDay())
                .dividedBy(unit.getDuration());
    }

    public String format(DateTimeFormatter formatter) {
        return formatter.format(Instant.EPOCH.plus(Duration.ofDays(toEpochDay())));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LocalDate that && isEqual(that);
    }

    @Override
    public int hashCode() {
        return year & 0xfffff800 ^ (year << 11) + (month << 6) + day;
    }

    @Override
    public String toString() {
        return format(DateTimeFormatter.ofPattern("yyyy-MM-dd"));
    }
}
