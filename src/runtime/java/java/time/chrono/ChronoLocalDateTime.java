package java.time.chrono;

import java.time.temporal.Temporal;

/** A date with a time of day; jtvm's only one is LocalDateTime. */
public interface ChronoLocalDateTime extends Temporal, Comparable<ChronoLocalDateTime> {
    @Override
    int compareTo(ChronoLocalDateTime other);

    default boolean isBefore(ChronoLocalDateTime other) {
        return compareTo(other) < 0;
    }

    default boolean isAfter(ChronoLocalDateTime other) {
        return compareTo(other) > 0;
    }
}
