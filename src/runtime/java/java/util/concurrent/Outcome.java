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

    /** How any future has ended, or null if it has not. The failure of one of the library's is left unread. */
    static <V> Outcome<V> soFar(Future<V> future) {
        return switch (future) {
            case FutureTask<V> task -> task.outcome();
            case ForkJoinTask<V> task -> task.outcome();
            case CompletableFuture<V> stage -> stage.outcome();
            default -> future.isDone() ? ofDone(future) : null;
        };
    }

    private static <V> Outcome<V> ofDone(Future<V> future) {
        if (future.isCancelled()) {
            return cancellation();
        }
        boolean wasInterrupted = false;
        try {
            while (true) {
                try {
                    return of(future.get());
                } catch (ExecutionException failure) {
                    return failed(Objects.requireNonNullElse(failure.getCause(), failure));
                } catch (InterruptedException interrupt) {
                    wasInterrupted = true;
                }
            }
        } finally {
            if (wasInterrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    static Future.State stateOf(Outcome<?> outcome) {
        if (outcome == null) {
            return Future.State.RUNNING;
        }
        if (outcome.cancelled) {
            return Future.State.CANCELLED;
        }
        return outcome.failure == null ? Future.State.SUCCESS : Future.State.FAILED;
    }

    static <V> V resultOf(Outcome<V> outcome) {
        require(outcome, Future.State.SUCCESS);
        return outcome.value;
    }

    static Throwable failureOf(Outcome<?> outcome) {
        require(outcome, Future.State.FAILED);
        Vm.failureRead(outcome.failure);
        return outcome.failure;
    }

    private static void require(Outcome<?> outcome, Future.State wanted) {
        Future.State state = stateOf(outcome);
        if (state != wanted) {
            throw new IllegalStateException(switch (state) {
                case RUNNING -> "Task has not completed";
                case SUCCESS -> "Task completed with a result";
                case FAILED -> "Task completed with exception";
                case CANCELLED -> "Task was cancelled";
            });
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
