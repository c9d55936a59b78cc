package java.time.chrono;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalUnit;

/** A date and time in a zone. */
public interface ChronoZonedDateTime<D extends ChronoLocalDate> extends Temporal, Comparable<ChronoZonedDateTime<?>> {
    ChronoLocalDateTime<D> toLocalDateTime();

    ZoneOffset getOffset();

    ZoneId getZone();

    default long toEpochSecond() {
        return toLocalDateTime().toEpochSecond(getOffset());
    }

    default Instant toInstant() {
        return toLocalDateTime().toInstant(getOffset());
    }

    @Override
    default int compareTo(ChronoZonedDateTime<?> other) {
        int order = toInstant().compareTo(other.toInstant());
        if (order == 0) {
            order = toLocalDateTime().compareTo(other.toLocalDateTime());
        }
        return order != 0 ? order : getZone().getId().compareTo(other.getZone().getId());
    }

    default boolean isBefore(ChronoZonedDateTime<?> other) {
        return toInstant().isBefore(other.toInstant());
    }

    default boolean isAfter(ChronoZonedDateTime<?> other) {
        return toInstant().isAfter(other.toInstant());
    }

    default boolean isEqual(ChronoZonedDateTime<?> other) {
        return toInstant().equals(other.toInstant());
    }

    @Override
    default boolean isSupported(TemporalUnit unit) {
        return unit != ChronoUnit.FOREVER;
    }

    @Override
    default long getLong(TemporalField field) {
        return ZonedDateTime.ofInstant(toInstant(), getZone()).getLong(field);
    }

    @Override
    ChronoZonedDateTime<D> with(TemporalField field, long value);

    @Override
    ChronoZonedDateTime<D> plus(long amount, TemporalUnit unit);

    @Override
    default ChronoZonedDateTime<D> with(TemporalAdjuster adjuster) {
        return (ChronoZonedDateTime<D>) adjuster.adjustInto(this);
    }

    @Override
    default ChronoZonedDateTime<D> plus(TemporalAmount amount) {
        return (ChronoZonedDateTime<D>) amount.addTo(this);
    }

    @Override
    default ChronoZonedDateTime<D> minus(TemporalAmount amount) {
        return (ChronoZonedDateTime<D>) amount.subtractFrom(this);
    }

    @Override
    default ChronoZonedDateTime<D> minus(long amount, TemporalUnit unit) {
        return plus(Math.negateExact(amount), unit);
    }
}
