package java.util.concurrent;

import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import jtvm.util.Checks;

/** Subtasks that run in threads of their own, and that all end before their scope is closed. A preview in Java 25. */
public sealed interface StructuredTaskScope<T, R> extends AutoCloseable permits TaskScope {
    /** A task that has been forked. */
    sealed interface Subtask<T> extends Supplier<T> permits TaskScope.Fork {
        /** How it has ended, if it did so before its scope was cancelled. */
        enum State {
            UNAVAILABLE,
            SUCCESS,
            FAILED
        }

        State state();

        @Override
        T get();

        Throwable exception();
    }

    /** Decides when a scope is cancelled, and what joining it gives. Subtasks may end at the same time. */
    @FunctionalInterface
    interface Joiner<T, R> {
        default boolean onFork(Subtask<? extends T> subtask) {
            Checks.argument(subtask.state() == Subtask.State.UNAVAILABLE);
            return false;
        }

        default boolean onComplete(Subtask<? extends T> subtask) {
            Checks.argument(subtask.state() != Subtask.State.UNAVAILABLE);
            return false;
        }

        R result() throws Throwable;

        static <T> Joiner<T, Stream<Subtask<T>>> allSuccessfulOrThrow() {
            return new Joiners.AllSuccessful<>();
        }

        static <T> Joiner<T, T> anySuccessfulResultOrThrow() {
            return new Joiners.AnySuccessful<>();
        }

        static <T> Joiner<T, Void> awaitAllSuccessfulOrThrow() {
            return new Joiners.NoFailure<>();
        }

        static <T> Joiner<T, Void> awaitAll() {
            return () -> null;
        }

        static <T> Joiner<T, Stream<Subtask<T>>> allUntil(Predicate<Subtask<? extends T>> isDone) {
            return new Joiners.AllUntil<>(Objects.requireNonNull(isDone));
        }
    }

    /** The settings of a scope. Each method gives a changed copy. */
    sealed interface Configuration permits TaskScope.Settings {
        Configuration withThreadFactory(ThreadFactory factory);

        Configuration withName(String name);

        Configuration withTimeout(Duration timeout);
    }

    /** The joiner has thrown its cause. */
    final class FailedException extends RuntimeException {
        FailedException(Throwable cause) {
            super(cause);
        }
    }

    /** The scope's time has run out. */
    final class TimeoutException extends RuntimeException {
        TimeoutException() {}
    }

    static <T, R> StructuredTaskScope<T, R> open(
            Joiner<? super T, ? extends R> joiner, Function<Configuration, Configuration> configure) {
        Objects.requireNonNull(joiner);
        TaskScope.Settings defaults = new TaskScope.Settings(Thread.ofVirtual().factory(), null, null);
        return new TaskScope<>(joiner, (TaskScope.Settings) Objects.requireNonNull(configure.apply(defaults)));
    }

    static <T, R> StructuredTaskScope<T, R> open(Joiner<? super T, ? extends R> joiner) {
        return open(joiner, Function.identity());
    }

    static <T> StructuredTaskScope<T, Void> open() {
        return open(Joiner.awaitAllSuccessfulOrThrow());
    }

    <U extends T> Subtask<U> fork(Callable<? extends U> task);

    <U extends T> Subtask<U> fork(Runnable task);

    R join() throws InterruptedException;

    boolean isCancelled();

    @Override
    void close();
}
