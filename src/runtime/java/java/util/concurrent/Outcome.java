package java.util.concurrent;

import java.util.Objects;
import jtvm.lang.Vm;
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

    /**
     * Tells a search that a task has thrown this. Once a task is cancelled, its exception is expected to be lost,
     * but a failed assertion never is.
     */
    static void noteThrown(Throwable failure, boolean isKept) {
        if (isKept || failure instanceof AssertionError) {
            Vm.failureStored(failure);
        }
    }

    /** Finishes Future.get. */
    V report() throws ExecutionException {
        if (cancelled) {
            throw (CancellationException) failure;
        }
        if (failure != null) {
            Vm.failureRead(failure);
            throw new ExecutionException(failure);
        }
        return value;
    }
}
