package java.time.temporal;

/** Something that a DateTimeFormatter can print. */
public interface TemporalAccessor {}
