package java.util.concurrent;

import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import jtvm.lang.Vm;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** A future that anyone can complete, and that then runs the steps attached to it. */
@Concurrent
public class CompletableFuture<T> implements Future<T>, CompletionStage<T> {
    /** Stands for no executor: the step runs in the thread that makes it ready. */
    private static final Executor DIRECT = task -> task.run();

    private final Stage<T> stage = new Stage<>(this);

    /** What an executor is given to run. */
    interface AsyncStep extends Runnable {}

    /** Computes the outcome of a step from that of its source; null if the step completes later. */
    private interface Step<T, U> {
        Outcome<U> apply(Outcome<T> source, CompletableFuture<U> result);
    }

    private static final class Timeouts {
        static final ScheduledExecutorService CLOCK =
                new ScheduledThreadPoolExecutor(
                        1,
                        task -> {
                            Thread thread = new Thread(task, "CompletableFutureDelayScheduler");
                            thread.setDaemon(true);
                            return thread;
                        });
    }

    public CompletableFuture() {}

    public static <U> CompletableFuture<U> completedFuture(U value) {
        CompletableFuture<U> future = new CompletableFuture<>();
        future.stage.settle(Outcome.of(value));
        return future;
    }

    public static <U> CompletableFuture<U> failedFuture(Throwable failure) {
        CompletableFuture<U> future = new CompletableFuture<>();
        future.completeExceptionally(failure);
        return future;
    }

    public static <U> CompletionStage<U> completedStage(U value) {
        return CompletableFuture.<U>completedFuture(value).minimalCompletionStage();
    }

    public static <U> CompletionStage<U> failedStage(Throwable failure) {
        CompletableFuture<U> minimal = new MinimalStage<>();
        minimal.stage.settle(Outcome.failed(failure));
        return minimal;
    }

    public static <U> CompletableFuture<U> supplyAsync(Supplier<U> supplier) {
        return supplyAsync(supplier, ForkJoinPool.commonPool());
    }

    public static <U> CompletableFuture<U> supplyAsync(Supplier<U> supplier, Executor executor) {
        return new CompletableFuture<U>().completeAsync(supplier, executor);
    }

    public static CompletableFuture<Void> runAsync(Runnable action) {
        return runAsync(action, ForkJoinPool.commonPool());
    }

    public static CompletableFuture<Void> runAsync(Runnable action, Executor executor) {
        Objects.requireNonNull(action);
        return CompletableFuture.<Void>supplyAsync(
                () -> {
                    action.run();
                    return null;
                },
                executor);
    }

    public static CompletableFuture<Void> allOf(CompletableFuture<?>... futures) {
        CompletableFuture<Void> all = completedFuture(null);
        for (CompletableFuture<?> future : futures) {
            all = all.<Object, Void>combine(future, (a, b) -> null, DIRECT);
        }
        return all;
    }

    public static CompletableFuture<Object> anyOf(CompletableFuture<?>... futures) {
        CompletableFuture<Object> first = new CompletableFuture<>();
        for (CompletableFuture<?> future : futures) {
            first.follow(future);
        }
        return first;
    }

    public static Executor delayedExecutor(long delay, TimeUnit unit) {
        return delayedExecutor(delay, unit, ForkJoinPool.commonPool());
    }

    public static Executor delayedExecutor(long delay, TimeUnit unit, Executor executor) {
        Objects.requireNonNull(unit);
        Objects.requireNonNull(executor);
        return task -> Timeouts.CLOCK.schedule(() -> executor.execute(task), delay, unit);
    }

    public boolean complete(T value) {
        return finish(Outcome.of(value));
    }

    public boolean completeExceptionally(Throwable failure) {
        return finish(Outcome.failed(failure));
    }

    @Override
    public boolean cancel(boolean interrupt) {
        return finish(Outcome.cancellation()) || isCancelled();
    }

    public CompletableFuture<T> completeAsync(Supplier<? extends T> supplier) {
        return completeAsync(supplier, defaultExecutor());
    }

    public CompletableFuture<T> completeAsync(Supplier<? extends T> supplier, Executor executor) {
        Objects.requireNonNull(supplier);
        AsyncStep task = () -> Stage.propagate(attempt(null, (none, self) -> Outcome.<T>of(supplier.get())));
        executor.execute(task);
        return this;
    }

    public CompletableFuture<T> orTimeout(long timeout, TimeUnit unit) {
        return unlessDoneAfter(timeout, unit, () -> completeExceptionally(new TimeoutException()));
    }

    public CompletableFuture<T> completeOnTimeout(T value, long timeout, TimeUnit unit) {
        return unlessDoneAfter(timeout, unit, () -> complete(value));
    }

    public void obtrudeValue(T value) {
        stage.overwrite(Outcome.of(value));
        Stage.propagate(stage);
    }

    public void obtrudeException(Throwable failure) {
        stage.overwrite(Outcome.failed(failure));
        Stage.propagate(stage);
    }

    @Override
    public boolean isDone() {
        return stage.peek() != null;
    }

    @Override
    public boolean isCancelled() {
        Outcome<T> outcome = stage.peek();
        return outcome != null && outcome.failure instanceof CancellationException;
    }

    public boolean isCompletedExceptionally() {
        Outcome<T> outcome = stage.peek();
        return outcome != null && outcome.failure != null;
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        return reportChecked(stage.await(Vm.FOREVER, true));
    }

    @Override
    public T get(long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        Outcome<T> outcome = stage.await(Waits.nanos(timeout, unit), true);
        if (outcome == null) {
            Waits.checkInterrupt();
            throw new TimeoutException();
        }
        return reportChecked(outcome);
    }

    public T join() {
        try {
            return reportUnchecked(stage.await(Vm.FOREVER, false));
        } catch (InterruptedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    public T getNow(T fallback) {
        Outcome<T> outcome = stage.peek();
        return outcome == null ? fallback : reportUnchecked(outcome);
    }

    @Override
    public CompletableFuture<T> toCompletableFuture() {
        return this;
    }

    public CompletableFuture<T> copy() {
        return this.<T>map(value -> value, DIRECT);
    }

    public CompletionStage<T> minimalCompletionStage() {
        return relayTo(new MinimalStage<T>());
    }

    final CompletableFuture<T> relayTo(CompletableFuture<T> follower) {
        stage.react(() -> follower.stage.settle(CompletableFuture.<T>relayed(stage.peek())));
        return follower;
    }

    public <U> CompletableFuture<U> newIncompleteFuture() {
        return new CompletableFuture<>();
    }

    public Executor defaultExecutor() {
        return ForkJoinPool.commonPool();
    }

    public int getNumberOfDependents() {
        return stage.reactionCount();
    }

    @Override
    public String toString() {
        Outcome<T> outcome = stage.peek();
        int count = stage.reactionCount();
        String state =
                outcome == null
                        ? "Not completed" + (count == 0 ? "" : ", " + count + " dependents")
                        : outcome.failure == null
                                ? "Completed normally"
                                : "Completed exceptionally: " + outcome.failure;
        return super.toString() + "[" + state + "]";
    }

    @Override
    public <U> CompletableFuture<U> thenApply(Function<? super T, ? extends U> function) {
        return this.<U>map(function, DIRECT);
    }

    @Override
    public <U> CompletableFuture<U> thenApplyAsync(Function<? super T, ? extends U> function) {
        return this.<U>map(function, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> thenApplyAsync(
            Function<? super T, ? extends U> function, Executor executor) {
        return this.<U>map(function, executor);
    }

    @Override
    public CompletableFuture<Void> thenAccept(Consumer<? super T> action) {
        return consume(action, DIRECT);
    }

    @Override
    public CompletableFuture<Void> thenAcceptAsync(Consumer<? super T> action) {
        return consume(action, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> thenAcceptAsync(Consumer<? super T> action, Executor executor) {
        return consume(action, executor);
    }

    @Override
    public CompletableFuture<Void> thenRun(Runnable action) {
        return consume(ignoringValue(action), DIRECT);
    }

    @Override
    public CompletableFuture<Void> thenRunAsync(Runnable action) {
        return consume(ignoringValue(action), defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> thenRunAsync(Runnable action, Executor executor) {
        return consume(ignoringValue(action), executor);
    }

    @Override
    public <U> CompletableFuture<U> thenCompose(
            Function<? super T, ? extends CompletionStage<U>> function) {
        return this.<U>chain(function, DIRECT);
    }

    @Override
    public <U> CompletableFuture<U> thenComposeAsync(
            Function<? super T, ? extends CompletionStage<U>> function) {
        return this.<U>chain(function, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> thenComposeAsync(
            Function<? super T, ? extends CompletionStage<U>> function, Executor executor) {
        return this.<U>chain(function, executor);
    }

    @Override
    public <U, V> CompletableFuture<V> thenCombine(
            CompletionStage<? extends U> other,
            BiFunction<? super T, ? super U, ? extends V> function) {
        return this.<U, V>combine(other, function, DIRECT);
    }

    @Override
    public <U, V> CompletableFuture<V> thenCombineAsync(
            CompletionStage<? extends U> other,
            BiFunction<? super T, ? super U, ? extends V> function) {
        return this.<U, V>combine(other, function, defaultExecutor());
    }

    @Override
    public <U, V> CompletableFuture<V> thenCombineAsync(
            CompletionStage<? extends U> other,
            BiFunction<? super T, ? super U, ? extends V> function,
            Executor executor) {
        return this.<U, V>combine(other, function, executor);
    }

    @Override
    public <U> CompletableFuture<Void> thenAcceptBoth(
            CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> action) {
        return this.<U>consumeBoth(other, action, DIRECT);
    }

    @Override
    public <U> CompletableFuture<Void> thenAcceptBothAsync(
            CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> action) {
        return this.<U>consumeBoth(other, action, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<Void> thenAcceptBothAsync(
            CompletionStage<? extends U> other,
            BiConsumer<? super T, ? super U> action,
            Executor executor) {
        return this.<U>consumeBoth(other, action, executor);
    }

    @Override
    public CompletableFuture<Void> runAfterBoth(CompletionStage<?> other, Runnable action) {
        return this.<Object>consumeBoth(other, ignoringValues(action), DIRECT);
    }

    @Override
    public CompletableFuture<Void> runAfterBothAsync(CompletionStage<?> other, Runnable action) {
        return this.<Object>consumeBoth(other, ignoringValues(action), defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> runAfterBothAsync(
            CompletionStage<?> other, Runnable action, Executor executor) {
        return this.<Object>consumeBoth(other, ignoringValues(action), executor);
    }

    @Override
    public <U> CompletableFuture<U> applyToEither(
            CompletionStage<? extends T> other, Function<? super T, U> function) {
        return this.<U>either(other, function, DIRECT);
    }

    @Override
    public <U> CompletableFuture<U> applyToEitherAsync(
            CompletionStage<? extends T> other, Function<? super T, U> function) {
        return this.<U>either(other, function, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> applyToEitherAsync(
            CompletionStage<? extends T> other,
            Function<? super T, U> function,
            Executor executor) {
        return this.<U>either(other, function, executor);
    }

    @Override
    public CompletableFuture<Void> acceptEither(
            CompletionStage<? extends T> other, Consumer<? super T> action) {
        return consumeEither(other, action, DIRECT);
    }

    @Override
    public CompletableFuture<Void> acceptEitherAsync(
            CompletionStage<? extends T> other, Consumer<? super T> action) {
        return consumeEither(other, action, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> acceptEitherAsync(
            CompletionStage<? extends T> other, Consumer<? super T> action, Executor executor) {
        return consumeEither(other, action, executor);
    }

    @Override
    public CompletableFuture<Void> runAfterEither(CompletionStage<?> other, Runnable action) {
        return consumeEither(other, ignoringValue(action), DIRECT);
    }

    @Override
    public CompletableFuture<Void> runAfterEitherAsync(CompletionStage<?> other, Runnable action) {
        return consumeEither(other, ignoringValue(action), defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> runAfterEitherAsync(
            CompletionStage<?> other, Runnable action, Executor executor) {
        return consumeEither(other, ignoringValue(action), executor);
    }

    @Override
    public <U> CompletableFuture<U> handle(BiFunction<? super T, Throwable, ? extends U> function) {
        return this.<U>mapOutcome(function, DIRECT);
    }

    @Override
    public <U> CompletableFuture<U> handleAsync(
            BiFunction<? super T, Throwable, ? extends U> function) {
        return this.<U>mapOutcome(function, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> handleAsync(
            BiFunction<? super T, Throwable, ? extends U> function, Executor executor) {
        return this.<U>mapOutcome(function, executor);
    }

    @Override
    public CompletableFuture<T> whenComplete(BiConsumer<? super T, ? super Throwable> action) {
        return observe(action, DIRECT);
    }

    @Override
    public CompletableFuture<T> whenCompleteAsync(BiConsumer<? super T, ? super Throwable> action) {
        return observe(action, defaultExecutor());
    }

    @Override
    public CompletableFuture<T> whenCompleteAsync(
            BiConsumer<? super T, ? super Throwable> action, Executor executor) {
        return observe(action, executor);
    }

    @Override
    public CompletableFuture<T> exceptionally(Function<Throwable, ? extends T> function) {
        return recover(function, DIRECT);
    }

    @Override
    public CompletableFuture<T> exceptionallyAsync(Function<Throwable, ? extends T> function) {
        return recover(function, defaultExecutor());
    }

    @Override
    public CompletableFuture<T> exceptionallyAsync(
            Function<Throwable, ? extends T> function, Executor executor) {
        return recover(function, executor);
    }

    @Override
    public CompletableFuture<T> exceptionallyCompose(
            Function<Throwable, ? extends CompletionStage<T>> function) {
        return recoverWith(function, DIRECT);
    }

    @Override
    public CompletableFuture<T> exceptionallyComposeAsync(
            Function<Throwable, ? extends CompletionStage<T>> function) {
        return recoverWith(function, defaultExecutor());
    }

    @Override
    public CompletableFuture<T> exceptionallyComposeAsync(
            Function<Throwable, ? extends CompletionStage<T>> function, Executor executor) {
        return recoverWith(function, executor);
    }

    /** As {@link Future#state} and its kin tell it; null while there is none. */
    Outcome<T> outcome() {
        Outcome<T> outcome = stage.peek();
        if (outcome == null || outcome.failure == null) {
            return outcome;
        }
        if (outcome.failure instanceof CancellationException) {
            return Outcome.cancellation();
        }
        boolean isWrapped = outcome.failure instanceof CompletionException && outcome.failure.getCause() != null;
        return isWrapped ? Outcome.failed(outcome.failure.getCause()) : outcome;
    }

    private <U> CompletableFuture<Void> consumeBoth(
            CompletionStage<? extends U> other,
            BiConsumer<? super T, ? super U> action,
            Executor executor) {
        Objects.requireNonNull(action);
        return this.<U, Void>combine(
                other,
                (a, b) -> {
                    action.accept(a, b);
                    return null;
                },
                executor);
    }

    private <U> CompletableFuture<U> map(
            Function<? super T, ? extends U> function, Executor executor) {
        Objects.requireNonNull(function);
        return this.<U>then(
                executor, true, (source, result) -> Outcome.<U>of(function.apply(source.value)));
    }

    private CompletableFuture<Void> consume(Consumer<? super T> action, Executor executor) {
        Objects.requireNonNull(action);
        return this.<Void>map(
                value -> {
                    action.accept(value);
                    return null;
                },
                executor);
    }

    private <U> CompletableFuture<U> chain(
            Function<? super T, ? extends CompletionStage<U>> function, Executor executor) {
        Objects.requireNonNull(function);
        return this.<U>then(
                executor, true, (source, result) -> result.follow(function.apply(source.value)));
    }

    private <U, V> CompletableFuture<V> combine(
            CompletionStage<? extends U> other,
            BiFunction<? super T, ? super U, ? extends V> function,
            Executor executor) {
        Objects.requireNonNull(function);
        Objects.requireNonNull(executor);
        Stage<? extends U> second = other.toCompletableFuture().stage;
        CompletableFuture<V> result = newIncompleteFuture();
        Step<T, V> step = (source, same) -> Outcome.<V>of(function.apply(source.value, second.peek().value));
        Junction.ofBoth(stage, second, source -> result.launch((Outcome<T>) source, executor, true, step));
        return result;
    }

    private <U> CompletableFuture<U> either(
            CompletionStage<?> other, Function<? super T, U> function, Executor executor) {
        Objects.requireNonNull(function);
        Objects.requireNonNull(executor);
        Stage<?> second = other.toCompletableFuture().stage;
        CompletableFuture<U> result = newIncompleteFuture();
        Step<T, U> step = (source, same) -> Outcome.<U>of(function.apply(source.value));
        Junction.ofEither(stage, second, source -> result.launch((Outcome<T>) source, executor, true, step));
        return result;
    }

    private CompletableFuture<Void> consumeEither(
            CompletionStage<?> other, Consumer<? super T> action, Executor executor) {
        Objects.requireNonNull(action);
        return this.<Void>either(
                other,
                value -> {
                    action.accept(value);
                    return null;
                },
                executor);
    }

    private <U> CompletableFuture<U> mapOutcome(
            BiFunction<? super T, Throwable, ? extends U> function, Executor executor) {
        Objects.requireNonNull(function);
        return this.<U>then(
                executor,
                false,
                (source, result) -> Outcome.<U>of(function.apply(source.value, handOver(source))));
    }

    private CompletableFuture<T> observe(
            BiConsumer<? super T, ? super Throwable> action, Executor executor) {
        Objects.requireNonNull(action);
        return this.<T>then(
                executor,
                false,
                (source, result) -> {
                    try {
                        action.accept(source.value, handOver(source));
                    } catch (RuntimeException | Error failure) {
                        if (source.failure == null) {
                            throw failure;
                        }
                        if (failure != source.failure) {
                            source.failure.addSuppressed(failure);
                        }
                    }
                    return relayed(source);
                });
    }

    private CompletableFuture<T> recover(
            Function<Throwable, ? extends T> function, Executor executor) {
        Objects.requireNonNull(function);
        return this.<T>mapOutcome(
                (value, failure) -> failure == null ? value : function.apply(failure), executor);
    }

    private CompletableFuture<T> recoverWith(
            Function<Throwable, ? extends CompletionStage<T>> function, Executor executor) {
        Objects.requireNonNull(function);
        return this.<T>then(
                executor,
                false,
                (source, result) ->
                        source.failure == null
                                ? source
                                : result.follow(function.apply(handOver(source))));
    }

    private <U> CompletableFuture<U> then(
            Executor executor, boolean needsSuccess, Step<T, U> step) {
        Objects.requireNonNull(executor);
        CompletableFuture<U> result = newIncompleteFuture();
        stage.react(() -> result.launch(stage.peek(), executor, needsSuccess, step));
        return result;
    }

    /** Starts the step that completes this future, and returns its stage if that is done already. */
    private <S> Stage<?> launch(Outcome<S> source, Executor executor, boolean needsSuccess, Step<S, T> step) {
        if (needsSuccess && source.failure != null) {
            return stage.settle(CompletableFuture.<T>relayed(source));
        }
        if (executor == DIRECT) {
            return attempt(source, step);
        }
        if (stage.peek() != null) {
            return null;
        }
        AsyncStep task = () -> Stage.propagate(attempt(source, step));
        try {
            executor.execute(task);
            return null;
        } catch (RuntimeException | Error rejection) {
            return stage.settle(Outcome.<T>failed(wrapped(rejection)));
        }
    }

    /** Arranges for this future to end as the leader does, and returns null: no outcome yet. */
    private Outcome<T> follow(CompletionStage<?> leader) {
        CompletableFuture<?> source = leader.toCompletableFuture();
        source.stage.react(() -> stage.settle(CompletableFuture.<T>relayed(source.stage.peek())));
        return null;
    }

    private <S> Stage<?> attempt(Outcome<S> source, Step<S, T> step) {
        if (stage.peek() != null) {
            return null;
        }
        try {
            return stage.settle(step.apply(source, this));
        } catch (Throwable failure) {
            Outcome.noteThrown(failure, stage.peek() == null);
            return stage.settle(Outcome.<T>failed(wrapped(failure)));
        }
    }

    private boolean finish(Outcome<T> outcome) {
        boolean isFirst = stage.settle(outcome) != null;
        Stage.propagate(stage);
        return isFirst;
    }

    private CompletableFuture<T> unlessDoneAfter(long timeout, TimeUnit unit, Runnable action) {
        Objects.requireNonNull(unit);
        if (!isDone()) {
            Future<?> alarm = Timeouts.CLOCK.schedule(action, timeout, unit);
            stage.react(
                    () -> {
                        alarm.cancel(false);
                        return null;
                    });
        }
        return this;
    }

    private static <U> Outcome<U> relayed(Outcome<?> source) {
        return source.failure == null
                ? (Outcome<U>) source
                : Outcome.<U>failed(wrapped(source.failure));
    }

    private static CompletionException wrapped(Throwable failure) {
        return failure instanceof CompletionException already
                ? already
                : new CompletionException(failure);
    }

    /** The failure, or null, which the program is about to be given. */
    private static Throwable handOver(Outcome<?> outcome) {
        Vm.failureRead(outcome.failure);
        return outcome.failure;
    }

    private static <T> T reportUnchecked(Outcome<T> outcome) {
        Throwable failure = handOver(outcome);
        if (failure == null) {
            return outcome.value;
        }
        throw failure instanceof CancellationException cancelled ? cancelled : wrapped(failure);
    }

    private static <T> T reportChecked(Outcome<T> outcome) throws ExecutionException {
        Throwable failure = handOver(outcome);
        if (failure instanceof CancellationException cancelled) {
            throw cancelled;
        }
        if (failure instanceof CompletionException && failure.getCause() != null) {
            throw new ExecutionException(failure.getCause());
        }
        return outcome.report();
    }

    private static Consumer<Object> ignoringValue(Runnable action) {
        Objects.requireNonNull(action);
        return value -> action.run();
    }

    private static BiConsumer<Object, Object> ignoringValues(Runnable action) {
        Objects.requireNonNull(action);
        return (first, second) -> action.run();
    }
}
