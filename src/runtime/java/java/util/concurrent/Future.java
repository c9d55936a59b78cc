package java.util.concurrent;

/** The result of a task that may not have finished. */
public interface Future<V> {
    /** How far a task has come. */
    enum State {
        RUNNING,
        SUCCESS,
        FAILED,
        CANCELLED
    }

    boolean cancel(boolean interrupt);

    boolean isCancelled();

    boolean isDone();

    V get() throws InterruptedException, ExecutionException;

    V get(long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException;

    default State state() {
        return Outcome.stateOf(Outcome.soFar(this));
    }

    default V resultNow() {
        return Outcome.resultOf(Outcome.soFar(this));
    }

    default Throwable exceptionNow() {
        return Outcome.failureOf(Outcome.soFar(this));
    }
}
