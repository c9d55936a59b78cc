package java.time;

import java.io.Serializable;
import java.time.chrono.ChronoZonedDateTime;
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
import java.time.zone.ZoneRules;
import java.util.List;
import jtvm.time.Temporals;

/** A date and time in a zone, with the offset that the zone has then. */
public final class ZonedDateTime implements Temporal, ChronoZonedDateTime<LocalDate>, Serializable {
    private final LocalDateTime local;
    private final ZoneOffset offset;
    private final ZoneId zone;

    private ZonedDateTime(LocalDateTime local, ZoneOffset offset, ZoneId zone) {
        this.local = local;
        this.offset = offset;
        this.zone = zone;
    }

    public static ZonedDateTime now() {
        return now(Clock.systemDefaultZone());
    }

    public static ZonedDateTime now(ZoneId zone) {
        return now(Clock.system(zone));
    }

    public static ZonedDateTime now(Clock clock) {
        return ofInstant(clock.instant(), clock.getZone());
    }

    public static ZonedDateTime of(LocalDate date, LocalTime time, ZoneId zone) {
        return of(LocalDateTime.of(date, time), zone);
    }

    public static ZonedDateTime of(LocalDateTime local, ZoneId zone) {
        return ofLocal(local, zone, null);
    }

    public static ZonedDateTime of(
            int year, int month, int day, int hour, int minute, int second, int nano, ZoneId zone) {
        return of(LocalDateTime.of(year, month, day, hour, minute, second, nano), zone);
    }

    /** A time that the clocks skip is read with the offset from before, and so moves on by the length of the gap. */
    public static ZonedDateTime ofLocal(LocalDateTime local, ZoneId zone, ZoneOffset preferred) {
        ZoneRules rules = zone.getRules();
        return ofInstant(local, rules.isValidOffset(local, preferred) ? preferred : rules.getOffset(local), zone);
    }

    public static ZonedDateTime ofInstant(LocalDateTime local, ZoneOffset offset, ZoneId zone) {
        return ofInstant(local.toInstant(offset), zone);
    }

    public static ZonedDateTime ofInstant(Instant instant, ZoneId zone) {
        ZoneOffset offset = zone.getRules().getOffset(instant);
        return new ZonedDateTime(LocalDateTime.ofInstant(instant, offset), offset, zone);
    }

    public static ZonedDateTime from(TemporalAccessor time) {
        return Temporals.obtain(time, parts -> {
            ZoneId zone = ZoneId.from(parts);
            return ofInstant(Instant.from(parts), zone);
        }, "ZonedDateTime");
    }

    public static ZonedDateTime parse(CharSequence text) {
        return parse(text, DateTimeFormatter.ISO_ZONED_DATE_TIME);
    }

    public static ZonedDateTime parse(CharSequence text, DateTimeFormatter formatter) {
        return formatter.parse(text, ZonedDateTime::from);
    }

    public String format(DateTimeFormatter formatter) {
        return formatter.format(this);
    }

    @Override
    public ZoneId getZone() {
        return zone;
    }

    public OffsetDateTime toOffsetDateTime() {
        return OffsetDateTime.of(local, offset);
    }

    @Override
    public LocalDateTime toLocalDateTime() {
        return local;
    }

    public LocalDate toLocalDate() {
        return local.toLocalDate();
    }

    public LocalTime toLocalTime() {
        return local.toLocalTime();
    }

    @Override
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

    public ZonedDateTime withYear(int value) {
        return with(ChronoField.YEAR, value);
    }

    public ZonedDateTime withMonth(int value) {
        return with(ChronoField.MONTH_OF_YEAR, value);
    }

    public ZonedDateTime withDayOfMonth(int value) {
        return with(ChronoField.DAY_OF_MONTH, value);
    }

    public ZonedDateTime withDayOfYear(int value) {
        return with(ChronoField.DAY_OF_YEAR, value);
    }

    public ZonedDateTime withHour(int value) {
        return with(ChronoField.HOUR_OF_DAY, value);
    }

    public ZonedDateTime withMinute(int value) {
        return with(ChronoField.MINUTE_OF_HOUR, value);
    }

    public ZonedDateTime withSecond(int value) {
        return with(ChronoField.SECOND_OF_MINUTE, value);
    }

    public ZonedDateTime withNano(int value) {
        return with(ChronoField.NANO_OF_SECOND, value);
    }

    public ZonedDateTime plusYears(long amount) {
        return plus(amount, ChronoUnit.YEARS);
    }

    public ZonedDateTime minusYears(long amount) {
        return minus(amount, ChronoUnit.YEARS);
    }

    public ZonedDateTime plusMonths(long amount) {
        return plus(amount, ChronoUnit.MONTHS);
    }

    public ZonedDateTime minusMonths(long amount) {
        return minus(amount, ChronoUnit.MONTHS);
    }

    public ZonedDateTime plusWeeks(long amount) {
        return plus(amount, ChronoUnit.WEEKS);
    }

    public ZonedDateTime minusWeeks(long amount) {
        return minus(amount, ChronoUnit.WEEKS);
    }

    public ZonedDateTime plusDays(long amount) {
        return plus(amount, ChronoUnit.DAYS);
    }

    public ZonedDateTime minusDays(long amount) {
        return minus(amount, ChronoUnit.DAYS);
    }

    public ZonedDateTime plusHours(long amount) {
        return plus(amount, ChronoUnit.HOURS);
    }

    public ZonedDateTime minusHours(long amount) {
        return minus(amount, ChronoUnit.HOURS);
    }

    public ZonedDateTime plusMinutes(long amount) {
        return plus(amount, ChronoUnit.MINUTES);
    }

    public ZonedDateTime minusMinutes(long amount) {
        return minus(amount, ChronoUnit.MINUTES);
    }

    public ZonedDateTime plusSeconds(long amount) {
        return plus(amount, ChronoUnit.SECONDS);
    }

    public ZonedDateTime minusSeconds(long amount) {
        return minus(amount, ChronoUnit.SECONDS);
    }

    public ZonedDateTime plusNanos(long amount) {
        return plus(amount, ChronoUnit.NANOS);
    }

    public ZonedDateTime minusNanos(long amount) {
        return minus(amount, ChronoUnit.NANOS);
    }

    @Override
    public ZonedDateTime with(TemporalField field, long value) {
        if (!(field instanceof ChronoField own)) {
            return field.adjustInto(this, value);
        }
        return switch (own) {
            case INSTANT_SECONDS -> ofInstant(Instant.ofEpochSecond(value, getNano()), zone);
            case OFFSET_SECONDS -> preferring(ZoneOffset.ofTotalSeconds(own.checkValidIntValue(value)));
            default -> at(local.with(own, value));
        };
    }

    public ZonedDateTime withZoneSameInstant(ZoneId other) {
        return ofInstant(toInstant(), other);
    }

    public ZonedDateTime withZoneSameLocal(ZoneId other) {
        return ofLocal(local, other, offset);
    }

    public ZonedDateTime withFixedOffsetZone() {
        return new ZonedDateTime(local, offset, offset);
    }

    public ZonedDateTime withEarlierOffsetAtOverlap() {
        return of(local, zone);
    }

    public ZonedDateTime withLaterOffsetAtOverlap() {
        List<ZoneOffset> valid = zone.getRules().getValidOffsets(local);
        return preferring(valid.get(valid.size() - 1));
    }

    public ZonedDateTime truncatedTo(TemporalUnit unit) {
        return at(local.truncatedTo(unit));
    }

    @Override
    public ZonedDateTime plus(long amount, TemporalUnit unit) {
        if (!(unit instanceof ChronoUnit own)) {
            return unit.addTo(this, amount);
        }
        return own.isDateBased() ? at(local.plus(amount, own)) : ofInstant(local.plus(amount, own), offset, zone);
    }

    @Override
    public ZonedDateTime with(TemporalAdjuster adjuster) {
        return adjuster instanceof LocalDateTime other ? at(other) : (ZonedDateTime) adjuster.adjustInto(this);
    }

    @Override
    public ZonedDateTime plus(TemporalAmount amount) {
        return amount instanceof Period ? at(local.plus(amount)) : (ZonedDateTime) amount.addTo(this);
    }

    @Override
    public ZonedDateTime minus(TemporalAmount amount) {
        return amount instanceof Period ? at(local.minus(amount)) : (ZonedDateTime) amount.subtractFrom(this);
    }

    @Override
    public ZonedDateTime minus(long amount, TemporalUnit unit) {
        return amount == Long.MIN_VALUE ? plus(Long.MAX_VALUE, unit).plus(1, unit) : plus(-amount, unit);
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        ZonedDateTime other = from(end);
        if (!(unit instanceof ChronoUnit own)) {
            return unit.between(this, other);
        }
        return own.isDateBased() ? local.until(other.withZoneSameInstant(zone).local, own)
                                 : toInstant().until(other.toInstant(), own);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ZonedDateTime that && local.equals(that.local) && offset.equals(that.offset)
                && zone.equals(that.zone);
    }

    @Override
    public int hashCode() {
        return local.hashCode() ^ offset.hashCode() ^ Integer.rotateLeft(zone.hashCode(), 3);
    }

    @Override
    public String toString() {
        return local.toString() + offset + (zone.equals(offset) ? "" : "[" + zone + "]");
    }

    private ZonedDateTime at(LocalDateTime other) {
        return ofLocal(other, zone, offset);
    }

    private ZonedDateTime preferring(ZoneOffset other) {
        return zone.getRules().isValidOffset(local, other) ? new ZonedDateTime(local, other, zone) : this;
    }
}
