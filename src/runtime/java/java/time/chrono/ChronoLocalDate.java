package java.time.chrono;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;

/** A date; jtvm's only one is LocalDate. */
public interface ChronoLocalDate extends Temporal, Comparable<ChronoLocalDate> {
    default long toEpochDay() {
        return LocalDate.EPOCH.until(this, ChronoUnit.DAYS);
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
}
