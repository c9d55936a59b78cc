package java.util.concurrent;

import java.io.Serializable;
import java.util.Collection;
import java.util.Objects;
import jtvm.vm.Concurrent;

/** A task that can fork subtasks. A fork happens before the task's run, and that before a join. */
@Concurrent
public abstract class ForkJoinTask<V> implements Future<V>, Serializable {
    private final Promise<V> promise = new Promise<>(this);
    volatile ForkJoinPool queuedIn;

    public ForkJoinTask() {}

    public abstract V getRawResult();

    protected abstract void setRawResult(V value);

    protected abstract boolean exec();

    public static ForkJoinPool getPool() {
        return Thread.currentThread() instanceof ForkJoinWorkerThread worker
                ? worker.getPool()
                : null;
    }

    public static boolean inForkJoinPool() {
        return getPool() != null;
    }

    public final ForkJoinTask<V> fork() {
        ForkJoinPool pool = inForkJoinPool() ? getPool() : ForkJoinPool.commonPool();
        pool.push(this, pool.getParallelism());
        return this;
    }

    public final V join() {
        help();
        Throwable failure = promise.awaitUninterruptibly().failure;
        if (failure != null) {
            throw ForkJoinTask.<RuntimeException>unchecked(failure);
        }
        return getRawResult();
    }

    public final V invoke() {
        quietlyInvoke();
        return join();
    }

    public final void quietlyJoin() {
        help();
        promise.awaitUninterruptibly();
    }

    public final void quietlyInvoke() {
        try {
            if (!isDone() && exec()) {
                promise.settle(Outcome.of(null));
            }
        } catch (Throwable failure) {
            promise.settle(Outcome.failed(failure));
        }
    }

    @Override
    public final V get() throws InterruptedException, ExecutionException {
        help();
        promise.await().report();
        return getRawResult();
    }

    @Override
    public final V get(long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        if (inForkJoinPool()) {
            help();
        }
        promise.await(timeout, unit).report();
        return getRawResult();
    }

    public static void invokeAll(ForkJoinTask<?> first, ForkJoinTask<?> second) {
        second.fork();
        first.invoke();
        second.join();
    }

    public static void invokeAll(ForkJoinTask<?>... tasks) {
        for (int i = tasks.length - 1; i > 0; i--) {
            tasks[i].fork();
        }
        if (tasks.length > 0) {
            tasks[0].quietlyInvoke();
        }
        for (ForkJoinTask<?> task : tasks) {
            task.join();
        }
    }

    public static <T extends ForkJoinTask<?>> Collection<T> invokeAll(Collection<T> tasks) {
        invokeAll(tasks.toArray(new ForkJoinTask<?>[0]));
        return tasks;
    }

    public boolean tryUnfork() {
        ForkJoinPool pool = queuedIn;
        return pool != null && pool.withdraw(this);
    }

    @Override
    public boolean cancel(boolean interrupt) {
        promise.settle(Outcome.cancellation());
        return isCancelled();
    }

    public void complete(V value) {
        setRawResult(value);
        promise.settle(Outcome.of(null));
    }

    public void completeExceptionally(Throwable failure) {
        promise.settle(
                Outcome.failed(
                        failure instanceof RuntimeException || failure instanceof Error
                                ? failure
                                : new RuntimeException(failure)));
    }

    public void reinitialize() {
        promise.overwrite(null);
    }

    @Override
    public final boolean isDone() {
        return promise.peek() != null;
    }

    @Override
    public final boolean isCancelled() {
        return promise.isCancelled();
    }

    public final boolean isCompletedAbnormally() {
        return promise.hasFailed();
    }

    public final boolean isCompletedNormally() {
        return isDone() && !promise.hasFailed();
    }

    public final Throwable getException() {
        return isDone() ? promise.peek().failure : null;
    }

    public static ForkJoinTask<?> adapt(Runnable task) {
        return adapt(task, null);
    }

    public static <T> ForkJoinTask<T> adapt(Runnable task, T result) {
        return adapt(Executors.callable(task, result));
    }

    public static <T> ForkJoinTask<T> adapt(Callable<? extends T> task) {
        Objects.requireNonNull(task);
        return new RecursiveTask<T>() {
            @Override
            protected T compute() {
                try {
                    return task.call();
                } catch (RuntimeException failure) {
                    throw failure;
                } catch (Exception failure) {
                    throw new RuntimeException(failure);
                }
            }
        };
    }

    /** Runs the task here if it is still queued; a thread outside a pool helps only the common pool. */
    private void help() {
        ForkJoinPool pool = queuedIn;
        if (pool != null
                && (pool == getPool() || pool == ForkJoinPool.commonPool())
                && pool.withdraw(this)) {
            quietlyInvoke();
        }
    }

    private static <X extends Throwable> X unchecked(Throwable failure) throws X {
        throw (X) failure;
    }
}
