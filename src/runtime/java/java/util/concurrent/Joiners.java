package java.util.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.StructuredTaskScope.Joiner;
import java.util.concurrent.StructuredTaskScope.Subtask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The joiners of a task scope that the library offers. Only the scope's owner forks, and asks for the result. */
final class Joiners {
    private Joiners() {}

    /** Cancels at the first failure, and throws that. */
    private abstract static class FailFast<T, R> implements Joiner<T, R> {
        private final AtomicReference<Throwable> firstFailure = new AtomicReference<>();

        @Override
        public boolean onComplete(Subtask<? extends T> subtask) {
            Joiner.super.onComplete(subtask);
            return subtask.state() == Subtask.State.FAILED && firstFailure.compareAndSet(null, subtask.exception());
        }

        final void throwIfFailed() throws Throwable {
            Throwable failure = firstFailure.get();
            if (failure != null) {
                throw failure;
            }
        }
    }

    static final class NoFailure<T> extends FailFast<T, Void> {
        @Override
        public Void result() throws Throwable {
            throwIfFailed();
            return null;
        }
    }

    static final class AllSuccessful<T> extends FailFast<T, Stream<Subtask<T>>> {
        private final List<Subtask<T>> subtasks = new ArrayList<>();

        @Override
        public boolean onFork(Subtask<? extends T> subtask) {
            super.onFork(subtask);
            subtasks.add((Subtask<T>) subtask);
            return false;
        }

        @Override
        public Stream<Subtask<T>> result() throws Throwable {
            throwIfFailed();
            return subtasks.stream();
        }
    }

    static final class AllUntil<T> implements Joiner<T, Stream<Subtask<T>>> {
        private final Predicate<Subtask<? extends T>> isDone;
        private final List<Subtask<T>> subtasks = new ArrayList<>();

        AllUntil(Predicate<Subtask<? extends T>> isDone) {
            this.isDone = isDone;
        }

        @Override
        public boolean onFork(Subtask<? extends T> subtask) {
            Joiner.super.onFork(subtask);
            subtasks.add((Subtask<T>) subtask);
            return false;
        }

        @Override
        public boolean onComplete(Subtask<? extends T> subtask) {
            Joiner.super.onComplete(subtask);
            return isDone.test(subtask);
        }

        @Override
        public Stream<Subtask<T>> result() {
            return subtasks.stream();
        }
    }

    /** Cancels at the first success, and throws the first failure if there is none. */
    static final class AnySuccessful<T> implements Joiner<T, T> {
        private final AtomicReference<Subtask<? extends T>> firstSuccess = new AtomicReference<>();
        private final AtomicReference<Subtask<? extends T>> firstFailure = new AtomicReference<>();

        @Override
        public boolean onComplete(Subtask<? extends T> subtask) {
            Joiner.super.onComplete(subtask);
            if (subtask.state() == Subtask.State.SUCCESS) {
                return firstSuccess.compareAndSet(null, subtask);
            }
            // Such a joiner expects failures, so a search is not to warn of them. It still reports a failed assertion.
            if (subtask instanceof TaskScope.Fork<?> fork) {
                fork.expectFailure();
            }
            firstFailure.compareAndSet(null, subtask);
            return false;
        }

        @Override
        public T result() throws Throwable {
            Subtask<? extends T> success = firstSuccess.get();
            if (success != null) {
                return success.get();
            }
            Subtask<? extends T> failure = firstFailure.get();
            throw failure == null ? new NoSuchElementException("No subtasks completed") : failure.exception();
        }
    }
}
