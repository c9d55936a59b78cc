package java.util.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** A future that anyone can complete, and that then runs the steps attached to it. */
@Concurrent
public class CompletableFuture<T> implements Future<T>, CompletionStage<T> {
    /** Stands for no executor: the step runs in the thread that makes it ready. */
    private static final Executor DIRECT = task -> task.run();

    /** Starts a thread whenever none is free, so that no program starves for want of the host's cores. */
    private static final Executor ASYNC =
            task -> ForkJoinPool.commonPool().push(ForkJoinTask.adapt(task), Integer.MAX_VALUE);

    private final Promise<T> promise = new Promise<>(this);

    /** What waits for the outcome, oldest first; guarded by the gate of the promise. */
    private final List<Reaction> reactions = new ArrayList<>(0);

    private interface Reaction {
        /** Returns the future that it completed, whose own reactions are now due, or null. */
        CompletableFuture<?> fire();
    }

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
        future.promise.settle(Outcome.of(value));
        return future;
    }

    public static <U> CompletableFuture<U> failedFuture(Throwable failure) {
        CompletableFuture<U> future = new CompletableFuture<>();
        future.completeExceptionally(failure);
        return future;
    }

    public static <U> CompletionStage<U> completedStage(U value) {
        return completedFuture(value);
    }

    public static <U> CompletionStage<U> failedStage(Throwable failure) {
        return failedFuture(failure);
    }

    public static <U> CompletableFuture<U> supplyAsync(Supplier<U> supplier) {
        return supplyAsync(supplier, ASYNC);
    }

    public static <U> CompletableFuture<U> supplyAsync(Supplier<U> supplier, Executor executor) {
        return new CompletableFuture<U>().completeAsync(supplier, executor);
    }

    public static CompletableFuture<Void> runAsync(Runnable action) {
        return runAsync(action, ASYNC);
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
        return delayedExecutor(delay, unit, ASYNC);
    }

    public static Executor delayedExecutor(long delay, TimeUnit unit, Executor executor) {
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
        executor.execute(
                () -> propagate(attempt(null, (none, self) -> Outcome.<T>of(supplier.get()))));
        return this;
    }

    public CompletableFuture<T> orTimeout(long timeout, TimeUnit unit) {
        return unlessDoneAfter(timeout, unit, () -> completeExceptionally(new TimeoutException()));
    }

    public CompletableFuture<T> completeOnTimeout(T value, long timeout, TimeUnit unit) {
        return unlessDoneAfter(timeout, unit, () -> complete(value));
    }

    public void obtrudeValue(T value) {
        promise.overwrite(Outcome.of(value));
        propagate(this);
    }

    public void obtrudeException(Throwable failure) {
        promise.overwrite(Outcome.failed(failure));
        propagate(this);
    }

    @Override
    public boolean isDone() {
        return promise.peek() != null;
    }

    @Override
    public boolean isCancelled() {
        return isDone() && promise.peek().failure instanceof CancellationException;
    }

    public boolean isCompletedExceptionally() {
        return promise.hasFailed();
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        ForkJoinPool.compensate();
        return reportChecked(promise.await());
    }

    @Override
    public T get(long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        ForkJoinPool.compensate();
        return reportChecked(promise.await(timeout, unit));
    }

    public T join() {
        ForkJoinPool.compensate();
        Outcome<T> outcome = promise.awaitUninterruptibly();
        if (outcome.failure == null) {
            return outcome.value;
        }
        throw outcome.failure instanceof CancellationException cancelled
                ? cancelled
                : wrapped(outcome.failure);
    }

    public T getNow(T fallback) {
        return isDone() ? join() : fallback;
    }

    @Override
    public CompletableFuture<T> toCompletableFuture() {
        return this;
    }

    public CompletableFuture<T> copy() {
        return this.<T>map(value -> value, DIRECT);
    }

    public <U> CompletableFuture<U> newIncompleteFuture() {
        return new CompletableFuture<>();
    }

    public Executor defaultExecutor() {
        return ASYNC;
    }

    public int getNumberOfDependents() {
        synchronized (promise.gate) {
            return reactions.size();
        }
    }

    @Override
    public String toString() {
        Outcome<T> outcome = promise.peek();
        int count = getNumberOfDependents();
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
        return consume(value -> action.run(), DIRECT);
    }

    @Override
    public CompletableFuture<Void> thenRunAsync(Runnable action) {
        return consume(value -> action.run(), defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> thenRunAsync(Runnable action, Executor executor) {
        return consume(value -> action.run(), executor);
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
        return this.<Object>consumeBoth(other, (a, b) -> action.run(), DIRECT);
    }

    @Override
    public CompletableFuture<Void> runAfterBothAsync(CompletionStage<?> other, Runnable action) {
        return this.<Object>consumeBoth(other, (a, b) -> action.run(), defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> runAfterBothAsync(
            CompletionStage<?> other, Runnable action, Executor executor) {
        return this.<Object>consumeBoth(other, (a, b) -> action.run(), executor);
    }

    @Override
    public <U> CompletableFuture<U> applyToEither(
            CompletionStage<? extends T> other, Function<? super T, U> function) {
        return either(other).<U>map(function, DIRECT);
    }

    @Override
    public <U> CompletableFuture<U> applyToEitherAsync(
            CompletionStage<? extends T> other, Function<? super T, U> function) {
        return either(other).<U>map(function, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> applyToEitherAsync(
            CompletionStage<? extends T> other,
            Function<? super T, U> function,
            Executor executor) {
        return either(other).<U>map(function, executor);
    }

    @Override
    public CompletableFuture<Void> acceptEither(
            CompletionStage<? extends T> other, Consumer<? super T> action) {
        return either(other).consume(action, DIRECT);
    }

    @Override
    public CompletableFuture<Void> acceptEitherAsync(
            CompletionStage<? extends T> other, Consumer<? super T> action) {
        return either(other).consume(action, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> acceptEitherAsync(
            CompletionStage<? extends T> other, Consumer<? super T> action, Executor executor) {
        return either(other).consume(action, executor);
    }

    @Override
    public CompletableFuture<Void> runAfterEither(CompletionStage<?> other, Runnable action) {
        return either(other).consume(value -> action.run(), DIRECT);
    }

    @Override
    public CompletableFuture<Void> runAfterEitherAsync(CompletionStage<?> other, Runnable action) {
        return either(other).consume(value -> action.run(), defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> runAfterEitherAsync(
            CompletionStage<?> other, Runnable action, Executor executor) {
        return either(other).consume(value -> action.run(), executor);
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

    private <U> CompletableFuture<Void> consumeBoth(
            CompletionStage<? extends U> other,
            BiConsumer<? super T, ? super U> action,
            Executor executor) {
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
        return this.<U>then(
                executor, true, (source, result) -> result.follow(function.apply(source.value)));
    }

    private <U, V> CompletableFuture<V> combine(
            CompletionStage<? extends U> other,
            BiFunction<? super T, ? super U, ? extends V> function,
            Executor executor) {
        CompletableFuture<? extends U> second = other.toCompletableFuture();
        CompletableFuture<T> both =
                this.<T>then(
                        DIRECT,
                        false,
                        (first, result) -> {
                            second.react(
                                    () ->
                                            result.settled(
                                                    first.failure == null
                                                                    && second.promise.hasFailed()
                                                            ? Outcome.<T>failed(
                                                                    second.promise.peek().failure)
                                                            : first));
                            return null;
                        });
        return both.<V>map(value -> function.apply(value, second.promise.peek().value), executor);
    }

    private CompletableFuture<T> either(CompletionStage<?> other) {
        return (CompletableFuture<T>) anyOf(this, other.toCompletableFuture());
    }

    private <U> CompletableFuture<U> mapOutcome(
            BiFunction<? super T, Throwable, ? extends U> function, Executor executor) {
        return this.<U>then(
                executor,
                false,
                (source, result) -> Outcome.<U>of(function.apply(source.value, source.failure)));
    }

    private CompletableFuture<T> observe(
            BiConsumer<? super T, ? super Throwable> action, Executor executor) {
        return this.<T>then(
                executor,
                false,
                (source, result) -> {
                    try {
                        action.accept(source.value, source.failure);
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
        return this.<T>mapOutcome(
                (value, failure) -> failure == null ? value : function.apply(failure), executor);
    }

    private CompletableFuture<T> recoverWith(
            Function<Throwable, ? extends CompletionStage<T>> function, Executor executor) {
        return this.<T>then(
                executor,
                false,
                (source, result) ->
                        source.failure == null
                                ? source
                                : result.follow(function.apply(source.failure)));
    }

    private <U> CompletableFuture<U> then(
            Executor executor, boolean needsSuccess, Step<T, U> step) {
        Objects.requireNonNull(executor);
        CompletableFuture<U> result = newIncompleteFuture();
        react(
                () -> {
                    Outcome<T> source = promise.peek();
                    if (needsSuccess && source.failure != null) {
                        return result.settled(CompletableFuture.<U>relayed(source));
                    }
                    if (executor == DIRECT) {
                        return result.attempt(source, step);
                    }
                    try {
                        executor.execute(() -> propagate(result.attempt(source, step)));
                        return null;
                    } catch (RuntimeException | Error rejection) {
                        return result.settled(Outcome.<U>failed(wrapped(rejection)));
                    }
                });
        return result;
    }

    /** Arranges for this future to end as the leader does, and returns null: no outcome yet. */
    private Outcome<T> follow(CompletionStage<?> leader) {
        CompletableFuture<?> source = leader.toCompletableFuture();
        source.react(() -> settled(CompletableFuture.<T>relayed(source.promise.peek())));
        return null;
    }

    private <S> CompletableFuture<?> attempt(Outcome<S> source, Step<S, T> step) {
        if (isDone()) {
            return null;
        }
        try {
            return settled(step.apply(source, this));
        } catch (Throwable failure) {
            return settled(Outcome.<T>failed(wrapped(failure)));
        }
    }

    private CompletableFuture<?> settled(Outcome<T> outcome) {
        return outcome != null && promise.settle(outcome) ? this : null;
    }

    private boolean finish(Outcome<T> outcome) {
        boolean first = promise.settle(outcome);
        if (first) {
            propagate(this);
        }
        return first;
    }

    private void react(Reaction reaction) {
        synchronized (promise.gate) {
            if (promise.peek() == null) {
                Vm.release(reaction);
                reactions.add(reaction);
                return;
            }
        }
        propagate(reaction.fire());
    }

    /** Fires reactions without recursion and in java's order: newest first at the root, and oldest first below it. */
    private static void propagate(CompletableFuture<?> root) {
        if (root == null) {
            return;
        }
        List<Reaction> due = root.takeReactions();
        while (!due.isEmpty()) {
            CompletableFuture<?> completed = due.remove(due.size() - 1).fire();
            if (completed != null) {
                List<Reaction> further = completed.takeReactions();
                for (int i = further.size() - 1; i >= 0; i--) {
                    due.add(further.get(i));
                }
            }
        }
    }

    private List<Reaction> takeReactions() {
        synchronized (promise.gate) {
            List<Reaction> taken = new ArrayList<>(reactions);
            reactions.clear();
            for (Reaction reaction : taken) {
                Vm.acquire(reaction);
            }
            return taken;
        }
    }

    private CompletableFuture<T> unlessDoneAfter(long timeout, TimeUnit unit, Runnable action) {
        if (!isDone()) {
            Future<?> alarm = Timeouts.CLOCK.schedule(action, timeout, unit);
            observe((value, failure) -> alarm.cancel(false), DIRECT);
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

    private static <T> T reportChecked(Outcome<T> outcome) throws ExecutionException {
        Throwable failure = outcome.failure;
        if (failure instanceof CancellationException cancelled) {
            throw cancelled;
        }
        if (failure instanceof CompletionException && failure.getCause() != null) {
            throw new ExecutionException(failure.getCause());
        }
        return outcome.report();
    }
}
