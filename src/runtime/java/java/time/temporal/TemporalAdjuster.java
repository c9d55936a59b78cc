package java.time.temporal;

/** Moves a date or time. */
@FunctionalInterface
public interface TemporalAdjuster {
    Temporal adjustInto(Temporal time);
}
