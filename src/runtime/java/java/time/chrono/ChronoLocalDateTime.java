package java.time.chrono;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalUnit;

/** A date with a time of day. */
public interface ChronoLocalDateTime<D extends ChronoLocalDate>
        extends Temporal, TemporalAdjuster, Comparable<ChronoLocalDateTime<?>> {
    D toLocalDate();

    LocalTime toLocalTime();

    default long toEpochSecond(ZoneOffset offset) {
        return 86_400 * toLocalDate().toEpochDay() + toLocalTime().toSecondOfDay() - offset.getTotalSeconds();
    }

    default Instant toInstant(ZoneOffset offset) {
        return Instant.ofEpochSecond(toEpochSecond(offset), toLocalTime().getNano());
    }

    @Override
    default int compareTo(ChronoLocalDateTime<?> other) {
        return toInstant(ZoneOffset.UTC).compareTo(other.toInstant(ZoneOffset.UTC));
    }

    default boolean isBefore(ChronoLocalDateTime<?> other) {
        return compareTo(other) < 0;
    }

    default boolean isAfter(ChronoLocalDateTime<?> other) {
        return compareTo(other) > 0;
    }

    default boolean isEqual(ChronoLocalDateTime<?> other) {
        return compareTo(other) == 0;
    }

    @Override
    default boolean isSupported(TemporalUnit unit) {
        return unit != ChronoUnit.FOREVER;
    }

    @Override
    default Temporal adjustInto(Temporal time) {
        return time.with(toLocalDate()).with(toLocalTime());
    }

    @Override
    ChronoLocalDateTime<D> with(TemporalField field, long value);

    @Override
    ChronoLocalDateTime<D> plus(long amount, TemporalUnit unit);

    @Override
    default ChronoLocalDateTime<D> with(TemporalAdjuster adjuster) {
        return (ChronoLocalDateTime<D>) adjuster.adjustInto(this);
    }

    @Override
    default ChronoLocalDateTime<D> plus(TemporalAmount amount) {
        return (ChronoLocalDateTime<D>) amount.addTo(this);
    }

    @Override
    default ChronoLocalDateTime<D> minus(TemporalAmount amount) {
        return (ChronoLocalDateTime<D>) amount.subtractFrom(this);
    }

    @Override
    default ChronoLocalDateTime<D> minus(long amount, TemporalUnit unit) {
        return plus(Math.negateExact(amount), unit);
    }

    ChronoZonedDateTime<D> atZone(ZoneId zone);
}
