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
import java.time.temporal.ValueRange;
import java.util.Objects;
import jtvm.time.Temporals;

/** A date and time with an offset from Greenwich. */
public final class OffsetDateTime implements Temporal, TemporalAdjuster, Comparable<OffsetDateTime>, Serializable {
    private final LocalDateTime local;
    private final ZoneOffset offset;

    private OffsetDateTime(LocalDateTime local, ZoneOffset offset) {
        this.local = Objects.requireNonNull(local, "dateTime");
        this.offset = Objects.requireNonNull(offset, "offset");
    }

    public static OffsetDateTime now() {
        return now(Clock.systemDefaultZone());
    }

    public static OffsetDateTime now(ZoneId zone) {
        return now(Clock.system(zone));
    }

    public static OffsetDateTime now(Clock clock) {
        return ofInstant(clock.instant(), clock.getZone());
    }

    public static OffsetDateTime of(LocalDateTime local, ZoneOffset offset) {
        return new OffsetDateTime(local, offset);
    }

    public static OffsetDateTime of(LocalDate date, LocalTime time, ZoneOffset offset) {
        return of(LocalDateTime.of(date, time), offset);
    }

    public static OffsetDateTime of(
            int year, int month, int day, int hour, int minute, int second, int nano, ZoneOffset offset) {
        return of(LocalDateTime.of(year, month, day, hour, minute, second, nano), offset);
    }

    public static OffsetDateTime ofInstant(Instant instant, ZoneId zone) {
        return instant.atZone(zone).toOffsetDateTime();
    }

    public static OffsetDateTime from(TemporalAccessor time) {
        return Temporals.obtain(time, parts -> {
            ZoneOffset offset = ZoneOffset.from(parts);
            return ofInstant(Instant.from(parts), offset);
        }, "OffsetDateTime");
    }

    public static OffsetDateTime parse(CharSequence text) {
        return parse(text, DateTimeFormatter.ISO_OFFSET_DATE_TIME);
    }

    public static OffsetDateTime parse(CharSequence text, DateTimeFormatter formatter) {
        return formatter.parse(text, OffsetDateTime::from);
    }

    public String format(DateTimeFormatter formatter) {
        return formatter.format(this);
    }

    public LocalDateTime toLocalDateTime() {
        return local;
    }

    public LocalDate toLocalDate() {
        return local.toLocalDate();
    }

    public LocalTime toLocalTime() {
        return local.toLocalTime();
    }

    public ZoneOffset getOffset() {
        return offset;
    }

    public int getYear() {
        return local.getYear();
    }

    public int getMonthValue() {
        return local.getMonthValue();
    }

    public Month getMonth() {
        return local.getMonth();
    }

    public int getDayOfMonth() {
        return local.getDayOfMonth();
    }

    public int getDayOfYear() {
        return local.getDayOfYear();
    }

    public DayOfWeek getDayOfWeek() {
        return local.getDayOfWeek();
    }

    public int getHour() {
        return local.getHour();
    }

    public int getMinute() {
        return local.getMinute();
    }

    public int getSecond() {
        return local.getSecond();
    }

    public int getNano() {
        return local.getNano();
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return field instanceof ChronoField own ? true : field != null && field.isSupportedBy(this);
    }

    @Override
    public boolean isSupported(TemporalUnit unit) {
        return unit instanceof ChronoUnit own ? own != ChronoUnit.FOREVER : unit != null && unit.isSupportedBy(this);
    }

    @Override
    public ValueRange range(TemporalField field) {
        return local.isSupported(field) ? local.range(field) : Temporals.range(this, field);
    }

    @Override
    public long getLong(TemporalField field) {
        if (!(field instanceof ChronoField own)) {
            return field.getFrom(this);
        }
        return switch (own) {
            case INSTANT_SECONDS -> toEpochSecond();
            case OFFSET_SECONDS -> offset.getTotalSeconds();
            default -> local.getLong(own);
        };
    }

    public OffsetDateTime withYear(int value) {
        return with(ChronoField.YEAR, value);
    }

    public OffsetDateTime withMonth(int value) {
        return with(ChronoField.MONTH_OF_YEAR, value);
    }

    public OffsetDateTime withDayOfMonth(int value) {
        return with(ChronoField.DAY_OF_MONTH, value);
    }

    public OffsetDateTime withDayOfYear(int value) {
        return with(ChronoField.DAY_OF_YEAR, value);
    }

    public OffsetDateTime withHour(int value) {
        return with(ChronoField.HOUR_OF_DAY, value);
    }

    public OffsetDateTime withMinute(int value) {
        return with(ChronoField.MINUTE_OF_HOUR, value);
    }

    public OffsetDateTime withSecond(int value) {
        return with(ChronoField.SECOND_OF_MINUTE, value);
    }

    public OffsetDateTime withNano(int value) {
        return with(ChronoField.NANO_OF_SECOND, value);
    }

    public OffsetDateTime plusYears(long amount) {
        return plus(amount, ChronoUnit.YEARS);
    }

    public OffsetDateTime minusYears(long amount) {
        return minus(amount, ChronoUnit.YEARS);
    }

    public OffsetDateTime plusMonths(long amount) {
        return plus(amount, ChronoUnit.MONTHS);
    }

    public OffsetDateTime minusMonths(long amount) {
        return minus(amount, ChronoUnit.MONTHS);
    }

    public OffsetDateTime plusWeeks(long amount) {
        return plus(amount, ChronoUnit.WEEKS);
    }

    public OffsetDateTime minusWeeks(long amount) {
        return minus(amount, ChronoUnit.WEEKS);
    }

    public OffsetDateTime plusDays(long amount) {
        return plus(amount, ChronoUnit.DAYS);
    }

    public OffsetDateTime minusDays(long amount) {
        return minus(amount, ChronoUnit.DAYS);
    }

    public OffsetDateTime plusHours(long amount) {
        return plus(amount, ChronoUnit.HOURS);
    }

    public OffsetDateTime minusHours(long amount) {
        return minus(amount, ChronoUnit.HOURS);
    }

    public OffsetDateTime plusMinutes(long amount) {
        return plus(amount, ChronoUnit.MINUTES);
    }

    public OffsetDateTime minusMinutes(long amount) {
        return minus(amount, ChronoUnit.MINUTES);
    }

    public OffsetDateTime plusSeconds(long amount) {
        return plus(amount, ChronoUnit.SECONDS);
    }

    public OffsetDateTime minusSeconds(long amount) {
        return minus(amount, ChronoUnit.SECONDS);
    }

    public OffsetDateTime plusNanos(long amount) {
        return plus(amount, ChronoUnit.NANOS);
    }

    public OffsetDateTime minusNanos(long amount) {
        return minus(amount, ChronoUnit.NANOS);
    }

    @Override
    public OffsetDateTime with(TemporalField field, long value) {
        if (!(field instanceof ChronoField own)) {
            return field.adjustInto(this, value);
        }
        return switch (own) {
            case INSTANT_SECONDS -> ofInstant(Instant.ofEpochSecond(value, getNano()), offset);
            case OFFSET_SECONDS -> of(local, ZoneOffset.ofTotalSeconds(own.checkValidIntValue(value)));
            default -> of(local.with(own, value), offset);
        };
    }

    public OffsetDateTime withOffsetSameInstant(ZoneOffset other) {
        return ofInstant(toInstant(), other);
    }

    public OffsetDateTime withOffsetSameLocal(ZoneOffset other) {
        return of(local, other);
    }

    public OffsetDateTime truncatedTo(TemporalUnit unit) {
        return of(local.truncatedTo(unit), offset);
    }

    @Override
    public OffsetDateTime plus(long amount, TemporalUnit unit) {
        return of(local.plus(amount, unit), offset);
    }

    @Override
    public OffsetDateTime with(TemporalAdjuster adjuster) {
        return (OffsetDateTime) adjuster.adjustInto(this);
    }

    @Override
    public OffsetDateTime plus(TemporalAmount amount) {
        return (OffsetDateTime) amount.addTo(this);
    }

    @Override
    public OffsetDateTime minus(TemporalAmount amount) {
        return (OffsetDateTime) amount.subtractFrom(this);
    }

    @Override
    public OffsetDateTime minus(long amount, TemporalUnit unit) {
        return amount == Long.MIN_VALUE ? plus(Long.MAX_VALUE, unit).plus(1, unit) : plus(-amount, unit);
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        return local.until(from(end).withOffsetSameInstant(offset).local, unit);
    }

    public Instant toInstant() {
        return local.toInstant(offset);
    }

    public long toEpochSecond() {
        return local.toEpochSecond(offset);
    }

    public ZonedDateTime toZonedDateTime() {
        return local.atZone(offset);
    }

    public ZonedDateTime atZoneSameInstant(ZoneId zone) {
        return toInstant().atZone(zone);
    }

    public ZonedDateTime atZoneSimilarLocal(ZoneId zone) {
        return ZonedDateTime.ofLocal(local, zone, offset);
    }

    @Override
    public Temporal adjustInto(Temporal time) {
        return offset.adjustInto(local.adjustInto(time));
    }

    public boolean isBefore(OffsetDateTime other) {
        return toInstant().compareTo(other.toInstant()) < 0;
    }

    public boolean isAfter(OffsetDateTime other) {
        return toInstant().compareTo(other.toInstant()) > 0;
    }

    public boolean isEqual(OffsetDateTime other) {
        return toInstant().equals(other.toInstant());
    }

    @Override
    public int compareTo(OffsetDateTime other) {
        int byInstant = toInstant().compareTo(other.toInstant());
        return offset.equals(other.offset) || byInstant == 0 ? local.compareTo(other.local) : Integer.signum(byInstant);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof OffsetDateTime that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return local.hashCode() ^ offset.hashCode();
    }

    @Override
    public String toString() {
        return local.toString() + offset;
    }
}
