package java.util.concurrent;

/** The future of a delayed task. */
public interface ScheduledFuture<V> extends Delayed, Future<V> {}
