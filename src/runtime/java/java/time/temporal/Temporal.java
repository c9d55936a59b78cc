package java.time.temporal;

/** A point on a time line: an Instant or a LocalTime. */
public interface Temporal extends TemporalAccessor {
    long until(Temporal end, TemporalUnit unit);
}
