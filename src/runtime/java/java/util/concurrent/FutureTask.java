package java.util.concurrent;

import java.util.Objects;
import jtvm.vm.Concurrent;

/** A task that can be cancelled, and whose result can be awaited. */
@Concurrent
public class FutureTask<V> implements RunnableFuture<V> {
    private final Promise<V> promise = new Promise<>(this);
    private final Callable<V> task;

    /** The thread that runs the task, guarded by the gate of the promise. */
    private Thread runner;

    /** Whether a cancellation has yet to interrupt the runner, which stays in the task until it has. */
    private boolean interrupting;

    public FutureTask(Callable<V> task) {
        this.task = Objects.requireNonNull(task);
    }

    public FutureTask(Runnable task, V result) {
        this(Executors.callable(task, result));
    }

    @Override
    public boolean isCancelled() {
        return promise.isCancelled();
    }

    @Override
    public boolean isDone() {
        return promise.peek() != null;
    }

    @Override
    public V get() throws InterruptedException, ExecutionException {
        return promise.await().report();
    }

    @Override
    public V get(long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return promise.await(timeout, unit).report();
    }

    @Override
    public boolean cancel(boolean interrupt) {
        Thread target;
        synchronized (promise.gate) {
            if (!promise.settle(Outcome.cancellation())) {
                return false;
            }
            target = interrupt ? runner : null;
            interrupting = target != null;
        }
        if (target != null) {
            deliverInterrupt(target);
        }
        done();
        return true;
    }

    @Override
    public void run() {
        if (!claim()) {
            return;
        }
        V result;
        try {
            result = task.call();
        } catch (Throwable failure) {
            fail(failure);
            return;
        }
        set(result);
    }

    protected boolean runAndReset() {
        if (!claim()) {
            return false;
        }
        try {
            task.call();
        } catch (Throwable failure) {
            fail(failure);
        }
        synchronized (promise.gate) {
            awaitInterrupt();
            runner = null;
            return !isDone();
        }
    }

    protected void set(V value) {
        if (settle(Outcome.of(value))) {
            done();
        }
    }

    protected void setException(Throwable failure) {
        if (settle(Outcome.failed(failure))) {
            done();
        }
    }

    protected void done() {}

    @Override
    public String toString() {
        Outcome<V> outcome = promise.peek();
        String state =
                outcome == null
                        ? "Not completed, task = " + task
                        : outcome.cancelled
                                ? "Cancelled"
                                : outcome.failure == null
                                        ? "Completed normally"
                                        : "Completed exceptionally: " + outcome.failure;
        return super.toString() + "[" + state + "]";
    }

    /** Waits as {@code get} does, but leaves a failure unread. Null if the time runs out. */
    final Outcome<V> await(long nanos) throws InterruptedException {
        return promise.await(nanos);
    }

    /** Null while there is none. */
    final Outcome<V> outcome() {
        return promise.peek();
    }

    private void fail(Throwable thrown) {
        Outcome.noteThrown(thrown, !isDone());
        setException(thrown);
    }

    private boolean settle(Outcome<V> outcome) {
        synchronized (promise.gate) {
            awaitInterrupt();
            if (runner == Thread.currentThread()) {
                runner = null;
            }
            return promise.settle(outcome);
        }
    }

    /** A step of its own, so that the task can be seen cancelled before it is interrupted. */
    private void deliverInterrupt(Thread target) {
        try {
            target.interrupt();
        } finally {
            synchronized (promise.gate) {
                interrupting = false;
                promise.gate.notifyAll();
            }
        }
    }

    private void awaitInterrupt() {
        while (interrupting && runner == Thread.currentThread()) {
            promise.gate.awaitAsMonitor();
        }
    }

    private boolean claim() {
        synchronized (promise.gate) {
            if (runner != null || promise.peek() != null) {
                return false;
            }
            runner = Thread.currentThread();
            return true;
        }
    }
}
