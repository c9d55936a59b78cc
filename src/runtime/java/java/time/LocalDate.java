package java.time;

import java.io.Serializable;
import java.time.chrono.ChronoLocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.time.temporal.TemporalUnit;
import java.time.temporal.ValueRange;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jtvm.time.Gregorian;
import jtvm.time.IsoText;
import jtvm.time.Temporals;

/** A day of the Gregorian calendar. */
public final class LocalDate implements Temporal, TemporalAdjuster, ChronoLocalDate, Serializable {
    public static final LocalDate MIN = new LocalDate(Year.MIN_VALUE, 1, 1);
    public static final LocalDate MAX = new LocalDate(Year.MAX_VALUE, 12, 31);
    public static final LocalDate EPOCH = new LocalDate(1970, 1, 1);

    private final int year;
    private final int month;
    private final int day;

    private LocalDate(int year, int month, int day) {
        this.year = year;
        this.month = month;
        this.day = day;
    }

    public static LocalDate now() {
        return now(Clock.systemDefaultZone());
    }

    public static LocalDate now(ZoneId zone) {
        return now(Clock.system(zone));
    }

    public static LocalDate now(Clock clock) {
        return ofInstant(clock.instant(), clock.getZone());
    }

    public static LocalDate of(int year, Month month, int day) {
        return of(year, month.getValue(), day);
    }

    public static LocalDate of(int year, int month, int day) {
        ChronoField.YEAR.checkValidValue(year);
        ChronoField.MONTH_OF_YEAR.checkValidValue(month);
        ChronoField.DAY_OF_MONTH.checkValidValue(day);
        if (day > Gregorian.monthLength(year, month)) {
            throw new DateTimeException(day == 29 ? "Invalid date 'February 29' as '" + year + "' is not a leap year"
                                                  : "Invalid date '" + Month.of(month) + " " + day + "'");
        }
        return new LocalDate(year, month, day);
    }

    public static LocalDate ofYearDay(int year, int day) {
        ChronoField.DAY_OF_YEAR.checkValidValue(day);
        if (day == 366 && !Year.isLeap(year)) {
            throw new DateTimeException("Invalid date 'DayOfYear 366' as '" + year + "' is not a leap year");
        }
        return of(year, 1, 1).plusDays(day - 1);
    }

    public static LocalDate ofEpochDay(long epochDay) {
        Gregorian date = Gregorian.of(ChronoField.EPOCH_DAY.checkValidValue(epochDay));
        return new LocalDate((int) date.year(), date.month(), date.day());
    }

    public static LocalDate ofInstant(Instant instant, ZoneId zone) {
        return LocalDateTime.ofInstant(instant, zone).toLocalDate();
    }

    public static LocalDate from(TemporalAccessor time) {
        return time instanceof LocalDate same ? same : Temporals.obtain(time, TemporalQueries.localDate(), "LocalDate");
    }

    public static LocalDate parse(CharSequence text) {
        return parse(text, DateTimeFormatter.ISO_LOCAL_DATE);
    }

    public static LocalDate parse(CharSequence text, DateTimeFormatter formatter) {
        return formatter.parse(text, LocalDate::from);
    }

    public String format(DateTimeFormatter formatter) {
        return formatter.format(this);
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

    public int getDayOfYear() {
        return (int) (toEpochDay() - Gregorian.epochDay(year, 1, 0));
    }

    public DayOfWeek getDayOfWeek() {
        return DayOfWeek.THURSDAY.plus(toEpochDay());
    }

    public boolean isLeapYear() {
        return Year.isLeap(year);
    }

    @Override
    public int lengthOfMonth() {
        return Gregorian.monthLength(year, month);
    }

    public int lengthOfYear() {
        return isLeapYear() ? 366 : 365;
    }

    @Override
    public long toEpochDay() {
        return Gregorian.epochDay(year, month, day);
    }

    public long toEpochSecond(LocalTime time, ZoneOffset offset) {
        return atTime(time).toEpochSecond(offset);
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return field instanceof ChronoField own ? own.isDateBased() : field != null && field.isSupportedBy(this);
    }

    @Override
    public boolean isSupported(TemporalUnit unit) {
        return unit instanceof ChronoUnit own ? own.isDateBased() : unit != null && unit.isSupportedBy(this);
    }

    @Override
    public ValueRange range(TemporalField field) {
        if (field == ChronoField.DAY_OF_MONTH) {
            return ValueRange.of(1, lengthOfMonth());
        }
        return field == ChronoField.DAY_OF_YEAR ? ValueRange.of(1, lengthOfYear()) : Temporals.range(this, field);
    }

    @Override
    public long getLong(TemporalField field) {
        if (!(field instanceof ChronoField own)) {
            return field.getFrom(this);
        }
        return switch (own) {
            case DAY_OF_WEEK -> getDayOfWeek().getValue();
            case ALIGNED_DAY_OF_WEEK_IN_MONTH -> (day - 1) % 7 + 1;
            case ALIGNED_DAY_OF_WEEK_IN_YEAR -> (getDayOfYear() - 1) % 7 + 1;
            case DAY_OF_MONTH -> day;
            case DAY_OF_YEAR -> getDayOfYear();
            case EPOCH_DAY -> toEpochDay();
            case ALIGNED_WEEK_OF_MONTH -> (day + 6) / 7;
            case ALIGNED_WEEK_OF_YEAR -> (getDayOfYear() + 6) / 7;
            case MONTH_OF_YEAR -> month;
            case PROLEPTIC_MONTH -> months();
            case YEAR_OF_ERA -> year > 0 ? year : 1 - year;
            case YEAR -> year;
            case ERA -> year > 0 ? 1 : 0;
            default -> throw Temporals.unsupported(own);
        };
    }

    @Override
    public LocalDate with(TemporalField field, long value) {
        if (!(field instanceof ChronoField own)) {
            return field.adjustInto(this, value);
        }
        own.checkValidValue(value);
        return switch (own) {
            case DAY_OF_MONTH -> of(year, month, (int) value);
            case DAY_OF_YEAR -> ofYearDay(year, (int) value);
            case YEAR_OF_ERA -> withYear((int) (year > 0 ? value : 1 - value));
            case ERA -> value == getLong(own) ? this : withYear(1 - year);
            default -> plus(value - getLong(own), own.getBaseUnit());
        };
    }

    public LocalDate withYear(int value) {
        return with(ChronoField.YEAR, value);
    }

    public LocalDate withMonth(int value) {
        return with(ChronoField.MONTH_OF_YEAR, value);
    }

    public LocalDate withDayOfMonth(int value) {
        return with(ChronoField.DAY_OF_MONTH, value);
    }

    public LocalDate withDayOfYear(int value) {
        return with(ChronoField.DAY_OF_YEAR, value);
    }

    @Override
    public LocalDate plus(long amount, TemporalUnit unit) {
        if (!(unit instanceof ChronoUnit own)) {
            return unit.addTo(this, amount);
        }
        Temporals.checkSupported(this, own);
        if (own == ChronoUnit.DAYS || own == ChronoUnit.WEEKS) {
            return ofEpochDay(Math.addExact(toEpochDay(), Math.multiplyExact(amount, own == ChronoUnit.DAYS ? 1 : 7)));
        }
        long months = Math.addExact(months(), Math.multiplyExact(amount, Temporals.months(own)));
        int newYear = ChronoField.YEAR.checkValidIntValue(Math.floorDiv(months, 12));
        int newMonth = Math.floorMod(months, 12) + 1;
        return new LocalDate(newYear, newMonth, Math.min(day, Gregorian.monthLength(newYear, newMonth)));
    }

    @Override
    public LocalDate with(TemporalAdjuster adjuster) {
        return (LocalDate) adjuster.adjustInto(this);
    }

    @Override
    public LocalDate plus(TemporalAmount amount) {
        return (LocalDate) amount.addTo(this);
    }

    @Override
    public LocalDate minus(TemporalAmount amount) {
        return (LocalDate) amount.subtractFrom(this);
    }

    @Override
    public LocalDate minus(long amount, TemporalUnit unit) {
        return amount == Long.MIN_VALUE ? plus(Long.MAX_VALUE, unit).plus(1, unit) : plus(-amount, unit);
    }

    public LocalDate plusYears(long amount) {
        return plus(amount, ChronoUnit.YEARS);
    }

    public LocalDate minusYears(long amount) {
        return minus(amount, ChronoUnit.YEARS);
    }

    public LocalDate plusMonths(long amount) {
        return plus(amount, ChronoUnit.MONTHS);
    }

    public LocalDate minusMonths(long amount) {
        return minus(amount, ChronoUnit.MONTHS);
    }

    public LocalDate plusWeeks(long amount) {
        return plus(amount, ChronoUnit.WEEKS);
    }

    public LocalDate minusWeeks(long amount) {
        return minus(amount, ChronoUnit.WEEKS);
    }

    public LocalDate plusDays(long amount) {
        return plus(amount, ChronoUnit.DAYS);
    }

    public LocalDate minusDays(long amount) {
        return minus(amount, ChronoUnit.DAYS);
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        LocalDate other = from(end);
        if (!(unit instanceof ChronoUnit own)) {
            return unit.between(this, other);
        }
        Temporals.checkSupported(this, own);
        if (own == ChronoUnit.DAYS || own == ChronoUnit.WEEKS) {
            return (other.toEpochDay() - toEpochDay()) / (own == ChronoUnit.DAYS ? 1 : 7);
        }
        return wholeMonthsUntil(other) / Temporals.months(own);
    }

    public Period until(ChronoLocalDate end) {
        LocalDate other = from(end);
        long months = wholeMonthsUntil(other);
        long days = other.day - day;
        if (other.months() > months() && days < 0) {
            days = other.toEpochDay() - plusMonths(months).toEpochDay();
        } else if (other.months() < months() && days > 0) {
            days -= other.lengthOfMonth();
        }
        return Period.of(Math.toIntExact(months / 12), (int) (months % 12), (int) days);
    }

    public Stream<LocalDate> datesUntil(LocalDate end) {
        return datesUntil(end, Period.ofDays(1));
    }

    public Stream<LocalDate> datesUntil(LocalDate end, Period step) {
        if (step.isZero()) {
            throw new IllegalArgumentException("step is zero");
        }
        int sign = step.isNegative() ? -1 : 1;
        if (compareTo(end) * sign > 0) {
            throw new IllegalArgumentException(end + (sign > 0 ? " < " : " > ") + this);
        }
        return IntStream.iterate(0, i -> i + 1)
                .mapToObj(i -> plus(step.multipliedBy(i)))
                .takeWhile(date -> date.compareTo(end) * sign < 0);
    }

    public LocalDateTime atTime(LocalTime time) {
        return LocalDateTime.of(this, time);
    }

    public LocalDateTime atTime(int hour, int minute) {
        return atTime(hour, minute, 0);
    }

    public LocalDateTime atTime(int hour, int minute, int second) {
        return atTime(hour, minute, second, 0);
    }

    public LocalDateTime atTime(int hour, int minute, int second, int nano) {
        return atTime(LocalTime.of(hour, minute, second, nano));
    }

    public LocalDateTime atStartOfDay() {
        return atTime(LocalTime.MIDNIGHT);
    }

    public ZonedDateTime atStartOfDay(ZoneId zone) {
        return atStartOfDay().atZone(zone);
    }

    @Override
    public Temporal adjustInto(Temporal time) {
        return time.with(ChronoField.EPOCH_DAY, toEpochDay());
    }

    @Override
    public boolean isBefore(ChronoLocalDate other) {
        return compareTo(other) < 0;
    }

    @Override
    public boolean isAfter(ChronoLocalDate other) {
        return compareTo(other) > 0;
    }

    @Override
    public boolean isEqual(ChronoLocalDate other) {
        return compareTo(other) == 0;
    }

    @Override
    public int compareTo(ChronoLocalDate other) {
        LocalDate that = from(other);
        return year != that.year ? year - that.year : month != that.month ? month - that.month : day - that.day;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LocalDate that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return year & ~0x7ff ^ year * 2048 + month * 64 + day;
    }

    @Override
    public String toString() {
        return IsoText.date(year, month, day);
    }

    private long months() {
        return 12L * year + month - 1;
    }

    private long wholeMonthsUntil(LocalDate other) {
        long months = other.months() - months();
        return months > 0 && other.day < day ? months - 1 : months < 0 && other.day > day ? months + 1 : months;
    }
}
