package java.time.chrono;

import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;

/** A date with a time of day; jtvm's only one is LocalDateTime. */
public interface ChronoLocalDateTime extends Temporal, Comparable<ChronoLocalDateTime> {
    @Override
    default int compareTo(ChronoLocalDateTime other) {
        long seconds = other.until(this, ChronoUnit.SECONDS);
        return Long.signum(seconds != 0 ? seconds : other.until(this, ChronoUnit.NANOS));
    }

    default boolean isBefore(ChronoLocalDateTime other) {
        return compareTo(other) < 0;
    }

    default boolean isAfter(ChronoLocalDateTime other) {
        return compareTo(other) > 0;
    }
}
