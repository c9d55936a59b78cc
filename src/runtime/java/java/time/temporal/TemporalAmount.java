package java.time.temporal;

/** An amount of time; jtvm's only one is Duration. */
public interface TemporalAmount {}
