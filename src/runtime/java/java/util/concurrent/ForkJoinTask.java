package java.util.concurrent;

import java.io.Serializable;
import java.util.Collection;
import java.util.Objects;
import jtvm.lang.Vm;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** A task that can fork subtasks. A fork happens before the task's run, and that before a join. */
@Concurrent
public abstract class ForkJoinTask<V> implements Future<V>, Serializable {
    private final Promise<V> promise = new Promise<>(this);
    /** The thread that ended the task with an exception. */
    private Thread failedIn;

    private volatile int tag;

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
        ForkJoinPool.ofCaller().push(this);
        return this;
    }

    public final V join() {
        Throwable failure = handOver(awaitUninterruptibly());
        if (failure != null) {
            throw ForkJoinTask.<RuntimeException>unchecked(failure);
        }
        return getRawResult();
    }

    public final V invoke() {
        runUnlessDone();
        return join();
    }

    public final void quietlyJoin() {
        awaitUninterruptibly();
    }

    public boolean quietlyJoin(long timeout, TimeUnit unit) throws InterruptedException {
        return isDone() || await(Waits.nanos(timeout, unit)) != null;
    }

    public boolean quietlyJoinUninterruptibly(long timeout, TimeUnit unit) {
        long deadline = Waits.deadline(unit.toNanos(timeout));
        boolean wasInterrupted = false;
        try {
            while (true) {
                try {
                    return isDone() || await(Math.max(0, deadline - System.nanoTime())) != null;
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

    public final void quietlyInvoke() {
        runUnlessDone();
        quietlyJoin();
    }

    public final void quietlyComplete() {
        promise.settle(Outcome.of(null));
    }

    @Override
    public final V get() throws InterruptedException, ExecutionException {
        return report(await(Vm.FOREVER));
    }

    @Override
    public final V get(long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        Outcome<V> outcome = await(Waits.nanos(timeout, unit));
        if (outcome == null) {
            throw new TimeoutException();
        }
        return report(outcome);
    }

    public static void invokeAll(ForkJoinTask<?> first, ForkJoinTask<?> second) {
        invokeAll(new ForkJoinTask<?>[] {first, second});
    }

    /** The first failure cancels the tasks after it. */
    public static void invokeAll(ForkJoinTask<?>... tasks) {
        for (int i = tasks.length - 1; i > 0; i--) {
            tasks[i].fork();
        }
        if (tasks.length > 0) {
            tasks[0].runUnlessDone();
        }
        int joined = 0;
        try {
            for (; joined < tasks.length; joined++) {
                tasks[joined].join();
            }
        } finally {
            for (int i = joined + 1; i < tasks.length; i++) {
                tasks[i].cancel(false);
            }
        }
    }

    public static <T extends ForkJoinTask<?>> Collection<T> invokeAll(Collection<T> tasks) {
        invokeAll(tasks.toArray(new ForkJoinTask<?>[0]));
        return tasks;
    }

    public boolean tryUnfork() {
        return ForkJoinPool.ofCaller().withdraw(this);
    }

    public final short getForkJoinTaskTag() {
        return (short) tag;
    }

    public final short setForkJoinTaskTag(short value) {
        short old;
        do {
            old = getForkJoinTaskTag();
        } while (!compareAndSetForkJoinTaskTag(old, value));
        return old;
    }

    public final boolean compareAndSetForkJoinTaskTag(short expected, short value) {
        return Vm.compareAndSet(this.tag, (int) expected, (int) value);
    }

    public static int getQueuedTaskCount() {
        return ForkJoinPool.ofCaller().ownTaskCount();
    }

    public static int getSurplusQueuedTaskCount() {
        Vm.assume("a fork-join worker's surplus is the number of tasks that it has queued");
        return inForkJoinPool() ? getQueuedTaskCount() : 0;
    }

    public static void helpQuiesce() {
        ForkJoinPool.ofCaller().quiesce();
    }

    protected static ForkJoinTask<?> peekNextLocalTask() {
        return ForkJoinPool.ofCaller().nextOwnTask(false);
    }

    protected static ForkJoinTask<?> pollNextLocalTask() {
        return inForkJoinPool() ? getPool().nextOwnTask(true) : null;
    }

    protected static ForkJoinTask<?> pollTask() {
        ForkJoinTask<?> own = pollNextLocalTask();
        return own == null && inForkJoinPool() ? getPool().poll(false) : own;
    }

    protected static ForkJoinTask<?> pollSubmission() {
        return inForkJoinPool() ? getPool().poll(true) : null;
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
        boolean isUnchecked = failure instanceof RuntimeException || failure instanceof Error;
        fail(isUnchecked ? failure : new RuntimeException(failure), false);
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
        Outcome<V> outcome = promise.peek();
        return outcome == null ? null : handOver(outcome);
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

    public static ForkJoinTask<?> adaptInterruptible(Runnable task) {
        return adaptInterruptible(task, null);
    }

    public static <T> ForkJoinTask<T> adaptInterruptible(Runnable task, T result) {
        return adaptInterruptible(Executors.callable(task, result));
    }

    public static <T> ForkJoinTask<T> adaptInterruptible(Callable<? extends T> task) {
        return new InterruptibleTask<>(Objects.requireNonNull(task));
    }

    /** With the raw result as its value; null while there is none. */
    final Outcome<V> outcome() {
        Outcome<V> outcome = promise.peek();
        return outcome != null && outcome.failure == null ? Outcome.of(getRawResult()) : outcome;
    }

    /** Runs the task in this thread, and keeps its exception. Whoever calls this has found it not to be done. */
    void runQueued() {
        try {
            if (exec()) {
                quietlyComplete();
            }
        } catch (Throwable failure) {
            fail(failure, true);
        }
    }

    /** Returns false if the task had ended already. */
    boolean fail(Throwable failure, boolean wasThrown) {
        synchronized (promise.gate) {
            boolean isFirst = !isDone();
            if (wasThrown) {
                Outcome.noteThrown(failure, isFirst);
            }
            if (isFirst) {
                failedIn = Thread.currentThread();
            }
            return promise.settle(Outcome.failed(failure));
        }
    }

    final void runUnlessDone() {
        if (!isDone()) {
            runQueued();
        }
    }

    private Outcome<V> awaitUninterruptibly() {
        Outcome<V> outcome = help();
        if (outcome != null) {
            return outcome;
        }
        ForkJoinPool.beginBlocking();
        outcome = promise.awaitUninterruptibly();
        ForkJoinPool.endBlocking();
        return outcome;
    }

    /** Null if the time runs out. */
    private Outcome<V> await(long nanos) throws InterruptedException {
        Waits.checkInterrupt();
        // Releases of the JDK differ in whether a timed wait helps from outside a pool.
        boolean helps = nanos == Vm.FOREVER || inForkJoinPool() || Vm.choose(2) == 1;
        Outcome<V> outcome = helps ? help() : null;
        if (outcome != null) {
            return outcome;
        }
        ForkJoinPool.beginBlocking();
        try {
            return promise.await(nanos);
        } finally {
            ForkJoinPool.endBlocking();
        }
    }

    /** Runs queued tasks for as long as that helps. A worker, which is not to block in vain, also gets any outcome. */
    private Outcome<V> help() {
        ForkJoinPool pool = ForkJoinPool.ofCaller();
        boolean helps = true;
        while (helps) {
            helps = pool.helpWith(this);
        }
        return inForkJoinPool() ? promise.peek() : null;
    }

    private V report(Outcome<V> outcome) throws ExecutionException {
        handOver(outcome);
        outcome.report();
        return getRawResult();
    }

    /** The failure, or null, which the program is about to be given. */
    private Throwable handOver(Outcome<V> outcome) {
        if (outcome.failure != null && !outcome.cancelled && failedIn != Thread.currentThread()) {
            Vm.assume("a fork-join task's exception reaches another thread as it is, and not as the cause of a copy");
        }
        Vm.failureRead(outcome.failure);
        return outcome.failure;
    }

    private static <X extends Throwable> X unchecked(Throwable failure) throws X {
        throw (X) failure;
    }
}
