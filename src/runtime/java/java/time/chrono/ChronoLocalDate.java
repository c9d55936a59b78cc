package java.time.chrono;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalUnit;

/** A date. jtvm has only those of the ISO calendar. */
public interface ChronoLocalDate extends Temporal, TemporalAdjuster, Comparable<ChronoLocalDate> {
    int lengthOfMonth();

    default long toEpochDay() {
        return getLong(ChronoField.EPOCH_DAY);
    }

    @Override
    default int compareTo(ChronoLocalDate other) {
        return Long.compare(toEpochDay(), other.toEpochDay());
    }

    default boolean isBefore(ChronoLocalDate other) {
        return compareTo(other) < 0;
    }

    default boolean isAfter(ChronoLocalDate other) {
        return compareTo(other) > 0;
    }

    default boolean isEqual(ChronoLocalDate other) {
        return compareTo(other) == 0;
    }

    @Override
    default boolean isSupported(TemporalField field) {
        return field.isDateBased();
    }

    @Override
    default boolean isSupported(TemporalUnit unit) {
        return unit.isDateBased();
    }

    @Override
    default Temporal adjustInto(Temporal time) {
        return time.with(ChronoField.EPOCH_DAY, toEpochDay());
    }

    @Override
    default ChronoLocalDate with(TemporalField field, long value) {
        return LocalDate.from(this).with(field, value);
    }

    @Override
    default ChronoLocalDate plus(long amount, TemporalUnit unit) {
        return LocalDate.from(this).plus(amount, unit);
    }

    @Override
    default ChronoLocalDate with(TemporalAdjuster adjuster) {
        return (ChronoLocalDate) adjuster.adjustInto(this);
    }

    @Override
    default ChronoLocalDate plus(TemporalAmount amount) {
        return (ChronoLocalDate) amount.addTo(this);
    }

    @Override
    default ChronoLocalDate minus(TemporalAmount amount) {
        return (ChronoLocalDate) amount.subtractFrom(this);
    }

    @Override
    default ChronoLocalDate minus(long amount, TemporalUnit unit) {
        return plus(Math.negateExact(amount), unit);
    }

    default ChronoLocalDateTime<?> atTime(LocalTime time) {
        return LocalDateTime.of(LocalDate.from(this), time);
    }
}
