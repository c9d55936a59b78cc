package java.util.concurrent;

import jtvm.vm.Concurrent;

/** A fork-join task whose cancellation may interrupt the thread that runs it. */
@Concurrent
final class InterruptibleTask<V> extends RecursiveTask<V> {
    private final Callable<? extends V> task;
    private volatile Thread runner;

    InterruptibleTask(Callable<? extends V> task) {
        this.task = task;
    }

    @Override
    protected V compute() {
        Thread.interrupted();
        runner = Thread.currentThread();
        try {
            return isDone() ? null : task.call();
        } catch (RuntimeException failure) {
            throw failure;
        } catch (Exception failure) {
            throw new RuntimeException(failure);
        } finally {
            runner = null;
        }
    }

    @Override
    public boolean cancel(boolean interrupt) {
        boolean isCancelled = super.cancel(false);
        Thread target = runner;
        if (isCancelled && interrupt && target != null) {
            target.interrupt();
        }
        return isCancelled;
    }
}
