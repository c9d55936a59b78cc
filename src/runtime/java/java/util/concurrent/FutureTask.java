package java.util.concurrent;

import java.util.Objects;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** A task that can be cancelled, and whose result can be awaited. */
@Concurrent
public class FutureTask<V> implements RunnableFuture<V> {
    private final Promise<V> promise = new Promise<>(this);
    private final Callable<V> task;

    /** The thread that runs the task, guarded by the gate of the promise. */
    private Thread runner;

    /** Whether a cancellation has yet to look for a runner and interrupt it. A runner stays in the task until it has. */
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
        synchronized (promise.gate) {
            if (!promise.settle(Outcome.cancellation())) {
                return false;
            }
            interrupting = interrupt;
        }
        if (interrupt) {
            deliverInterrupt();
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
            leave();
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
            if (runner == Thread.currentThread()) {
                leave();
            }
            return promise.settle(outcome);
        }
    }

    /** Steps of their own, so that the task can be seen cancelled before it is interrupted, and can end unharmed. */
    private void deliverInterrupt() {
        Thread target;
        synchronized (promise.gate) {
            target = runner;
            interrupting = target != null;
            promise.gate.notifyAll();
        }
        if (target == null) {
            return;
        }
        try {
            target.interrupt();
        } finally {
            synchronized (promise.gate) {
                interrupting = false;
                promise.gate.notifyAll();
            }
        }
    }

    /** The gate is held. */
    private void leave() {
        runner = null;
        awaitInterrupt();
    }

    private void awaitInterrupt() {
        while (interrupting) {
            promise.gate.awaitAsMonitor();
        }
    }

    private boolean claim() {
        synchronized (promise.gate) {
            if (runner == null && interrupting && Vm.choose(2) == 1) {
                // The JDK claims a task before it looks at its state again, so it may be interrupted for nothing.
                runner = Thread.currentThread();
                awaitInterrupt();
                runner = null;
            }
            if (runner != null || promise.peek() != null) {
                return false;
            }
            runner = Thread.currentThread();
            return true;
        }
    }
}
