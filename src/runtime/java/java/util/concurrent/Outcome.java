package java.util.concurrent;

import java.util.Objects;
import jtvm.vm.Concurrent;

/** How a task ended: with a value, with a failure, or cancelled. */
@Concurrent
final class Outcome<V> {
    final V value;
    final Throwable failure;
    final boolean cancelled;

    private Outcome(V value, Throwable failure, boolean cancelled) {
        this.value = value;
        this.failure = failure;
        this.cancelled = cancelled;
    }

    static <V> Outcome<V> of(V value) {
        return new Outcome<>(value, null, false);
    }

    static <V> Outcome<V> failed(Throwable failure) {
        return new Outcome<>(null, Objects.requireNonNull(failure), false);
    }

    static <V> Outcome<V> cancellation() {
        return new Outcome<>(null, new CancellationException(), true);
    }

    /** Finishes Future.get. */
    V report() throws ExecutionException {
        if (cancelled) {
            throw (CancellationException) failure;
        }
        if (failure != null) {
            throw new ExecutionException(failure);
        }
        return value;
    }
}
