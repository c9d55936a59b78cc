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
import java.time.temporal.TemporalQueries;
import java.time.temporal.TemporalUnit;
import jtvm.time.IsoText;
import jtvm.time.Temporals;

/** A time of day. */
public final class LocalTime implements Temporal, TemporalAdjuster, Comparable<LocalTime>, Serializable {
    private static final long SECOND = 1_000_000_000;
    private static final long DAY = 86_400 * SECOND;

    public static final LocalTime MIN = new LocalTime(0);
    public static final LocalTime MIDNIGHT = MIN;
    public static final LocalTime NOON = new LocalTime(DAY / 2);
    public static final LocalTime MAX = new LocalTime(DAY - 1);

    private final long nanos;

    private LocalTime(long nanos) {
        this.nanos = nanos;
    }

    public static LocalTime now() {
        return now(Clock.systemDefaultZone());
    }

    public static LocalTime now(ZoneId zone) {
        return now(Clock.system(zone));
    }

    public static LocalTime now(Clock clock) {
        return ofInstant(clock.instant(), clock.getZone());
    }

    public static LocalTime of(int hour, int minute) {
        return of(hour, minute, 0);
    }

    public static LocalTime of(int hour, int minute, int second) {
        return of(hour, minute, second, 0);
    }

    public static LocalTime of(int hour, int minute, int second, int nano) {
        long seconds = 3600 * ChronoField.HOUR_OF_DAY.checkValidValue(hour)
                + 60 * ChronoField.MINUTE_OF_HOUR.checkValidValue(minute)
                + ChronoField.SECOND_OF_MINUTE.checkValidValue(second);
        return new LocalTime(seconds * SECOND + ChronoField.NANO_OF_SECOND.checkValidValue(nano));
    }

    public static LocalTime ofSecondOfDay(long second) {
        return new LocalTime(ChronoField.SECOND_OF_DAY.checkValidValue(second) * SECOND);
    }

    public static LocalTime ofNanoOfDay(long nano) {
        return new LocalTime(ChronoField.NANO_OF_DAY.checkValidValue(nano));
    }

    public static LocalTime ofInstant(Instant instant, ZoneId zone) {
        return LocalDateTime.ofInstant(instant, zone).toLocalTime();
    }

    public static LocalTime from(TemporalAccessor time) {
        return Temporals.obtain(time, TemporalQueries.localTime(), "LocalTime");
    }

    public static LocalTime parse(CharSequence text) {
        return parse(text, DateTimeFormatter.ISO_LOCAL_TIME);
    }

    public static LocalTime parse(CharSequence text, DateTimeFormatter formatter) {
        return formatter.parse(text, LocalTime::from);
    }

    public String format(DateTimeFormatter formatter) {
        return formatter.format(this);
    }

    public int getHour() {
        return toSecondOfDay() / 3600;
    }

    public int getMinute() {
        return toSecondOfDay() / 60 % 60;
    }

    public int getSecond() {
        return toSecondOfDay() % 60;
    }

    public int getNano() {
        return (int) (nanos % SECOND);
    }

    public int toSecondOfDay() {
        return (int) (nanos / SECOND);
    }

    public long toNanoOfDay() {
        return nanos;
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return field instanceof ChronoField own ? own.isTimeBased() : field != null && field.isSupportedBy(this);
    }

    @Override
    public boolean isSupported(TemporalUnit unit) {
        return unit instanceof ChronoUnit own ? own.isTimeBased() : unit != null && unit.isSupportedBy(this);
    }

    @Override
    public long getLong(TemporalField field) {
        if (!(field instanceof ChronoField own)) {
            return field.getFrom(this);
        }
        Temporals.checkSupported(this, own);
        long count = nanos % own.getRangeUnit().getDuration().toNanos() / own.getBaseUnit().getDuration().toNanos();
        // A clock shows 12 or 24 for the hour 0.
        return count < own.range().getMinimum() ? own.range().getMaximum() : count;
    }

    @Override
    public LocalTime with(TemporalField field, long value) {
        if (!(field instanceof ChronoField own)) {
            return field.adjustInto(this, value);
        }
        own.checkValidValue(value);
        Temporals.checkSupported(this, own);
        long base = own.getBaseUnit().getDuration().toNanos();
        long span = own.getRangeUnit().getDuration().toNanos();
        // The fractions of a second replace all that is finer too.
        long finer = base < SECOND ? 0 : nanos % base;
        return new LocalTime(nanos - nanos % span + value * base % span + finer);
    }

    public LocalTime withHour(int value) {
        return with(ChronoField.HOUR_OF_DAY, value);
    }

    public LocalTime withMinute(int value) {
        return with(ChronoField.MINUTE_OF_HOUR, value);
    }

    public LocalTime withSecond(int value) {
        return with(ChronoField.SECOND_OF_MINUTE, value);
    }

    public LocalTime withNano(int value) {
        return with(ChronoField.NANO_OF_SECOND, value);
    }

    @Override
    public LocalTime plus(long amount, TemporalUnit unit) {
        if (!(unit instanceof ChronoUnit own)) {
            return unit.addTo(this, amount);
        }
        Temporals.checkSupported(this, own);
        long length = own.getDuration().toNanos();
        return new LocalTime(Math.floorMod(nanos + amount % (DAY / length) * length, DAY));
    }

    public LocalTime truncatedTo(TemporalUnit unit) {
        return new LocalTime(nanos - nanos % Temporals.truncationNanos(unit));
    }

    @Override
    public LocalTime with(TemporalAdjuster adjuster) {
        return (LocalTime) adjuster.adjustInto(this);
    }

    @Override
    public LocalTime plus(TemporalAmount amount) {
        return (LocalTime) amount.addTo(this);
    }

    @Override
    public LocalTime minus(TemporalAmount amount) {
        return (LocalTime) amount.subtractFrom(this);
    }

    @Override
    public LocalTime minus(long amount, TemporalUnit unit) {
        return amount == Long.MIN_VALUE ? plus(Long.MAX_VALUE, unit).plus(1, unit) : plus(-amount, unit);
    }

    public LocalTime plusHours(long amount) {
        return plus(amount, ChronoUnit.HOURS);
    }

    public LocalTime minusHours(long amount) {
        return minus(amount, ChronoUnit.HOURS);
    }

    public LocalTime plusMinutes(long amount) {
        return plus(amount, ChronoUnit.MINUTES);
    }

    public LocalTime minusMinutes(long amount) {
        return minus(amount, ChronoUnit.MINUTES);
    }

    public LocalTime plusSeconds(long amount) {
        return plus(amount, ChronoUnit.SECONDS);
    }

    public LocalTime minusSeconds(long amount) {
        return minus(amount, ChronoUnit.SECONDS);
    }

    public LocalTime plusNanos(long amount) {
        return plus(amount, ChronoUnit.NANOS);
    }

    public LocalTime minusNanos(long amount) {
        return minus(amount, ChronoUnit.NANOS);
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        LocalTime other = from(end);
        if (!(unit instanceof ChronoUnit own)) {
            return unit.between(this, other);
        }
        Temporals.checkSupported(this, own);
        return (other.nanos - nanos) / own.getDuration().toNanos();
    }

    public LocalDateTime atDate(LocalDate date) {
        return LocalDateTime.of(date, this);
    }

    @Override
    public Temporal adjustInto(Temporal time) {
        return time.with(ChronoField.NANO_OF_DAY, nanos);
    }

    public boolean isBefore(LocalTime other) {
        return compareTo(other) < 0;
    }

    public boolean isAfter(LocalTime other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(LocalTime other) {
        return Long.compare(nanos, other.nanos);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LocalTime that && nanos == that.nanos;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(nanos);
    }

    @Override
    public String toString() {
        return IsoText.time(toSecondOfDay(), getNano(), false);
    }
}
