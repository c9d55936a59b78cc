package java.time.temporal;

/** Asks something of a date or time. */
@FunctionalInterface
public interface TemporalQuery<R> {
    R queryFrom(TemporalAccessor time);
}
