package java.time.temporal;

import java.time.Duration;

/** A unit of time. */
public interface TemporalUnit {
    Duration getDuration();

    boolean isDurationEstimated();

    boolean isDateBased();

    boolean isTimeBased();

    <R extends Temporal> R addTo(R time, long amount);

    long between(Temporal start, Temporal end);

    default boolean isSupportedBy(Temporal time) {
        try {
            time.plus(0, this);
            return true;
        } catch (UnsupportedTemporalTypeException unsupported) {
            return false;
        }
    }
}
