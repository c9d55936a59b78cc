package java.util.concurrent;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import jtvm.lang.Vm;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** An executor service, given execute and the methods of its life cycle. */
@Concurrent
public abstract class AbstractExecutorService implements ExecutorService {
    public AbstractExecutorService() {}

    protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
        return new FutureTask<>(task);
    }

    protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
        return new FutureTask<>(task, result);
    }

    @Override
    public <T> Future<T> submit(Callable<T> task) {
        return launch(newTaskFor(task));
    }

    @Override
    public <T> Future<T> submit(Runnable task, T result) {
        return launch(newTaskFor(task, result));
    }

    @Override
    public Future<?> submit(Runnable task) {
        return launch(newTaskFor(task, null));
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
            throws InterruptedException {
        return runAll(tasks, Vm.FOREVER);
    }

    @Override
    public <T> List<Future<T>> invokeAll(
            Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException {
        return runAll(tasks, Waits.nanos(timeout, unit));
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks)
            throws InterruptedException, ExecutionException {
        return firstSuccess(tasks, Vm.FOREVER).get();
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        Future<T> winner = firstSuccess(tasks, Waits.nanos(timeout, unit));
        if (winner == null) {
            throw new TimeoutException();
        }
        return winner.get();
    }

    private <T> Future<T> launch(RunnableFuture<T> future) {
        execute(future);
        return future;
    }

    private <T> List<Future<T>> runAll(Collection<? extends Callable<T>> tasks, long nanos)
            throws InterruptedException {
        long deadline = nanos == Vm.FOREVER ? 0 : Waits.deadline(nanos);
        List<Future<T>> futures = new ArrayList<>();
        int finished = 0;
        try {
            for (Callable<T> task : tasks) {
                futures.add(newTaskFor(task));
            }
            for (Future<T> future : futures) {
                if (nanos != Vm.FOREVER && (nanos == 0 || deadline - System.nanoTime() <= 0)) {
                    return futures;
                }
                execute((Runnable) future);
            }
            while (finished < futures.size()
                    && finishes(
                            futures.get(finished),
                            nanos == Vm.FOREVER
                                    ? nanos
                                    : Math.max(0, deadline - System.nanoTime()))) {
                finished++;
            }
            return futures;
        } finally {
            cancelAll(futures.subList(finished, futures.size()));
        }
    }

    /** The first future to succeed, or else the last to fail, or null if the time runs out. */
    private <T> Future<T> firstSuccess(Collection<? extends Callable<T>> tasks, long nanos)
            throws InterruptedException {
        Checks.argument(!tasks.isEmpty());
        long deadline = nanos == Vm.FOREVER ? 0 : Waits.deadline(nanos);
        CompletionService<T> service = new ExecutorCompletionService<>(this);
        List<Future<T>> futures = new ArrayList<>();
        try {
            for (Callable<T> task : tasks) {
                futures.add(service.submit(task));
            }
            for (int left = futures.size(); ; left--) {
                Future<T> next =
                        nanos == Vm.FOREVER
                                ? service.take()
                                : service.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                if (next == null || left == 1 || succeeded(next)) {
                    return next;
                }
            }
        } finally {
            cancelAll(futures);
        }
    }

    private static boolean finishes(Future<?> future, long nanos) throws InterruptedException {
        if (future instanceof FutureTask<?> task) {
            return task.await(nanos) != null;
        }
        try {
            if (nanos == Vm.FOREVER) {
                future.get();
            } else {
                future.get(nanos, TimeUnit.NANOSECONDS);
            }
            return true;
        } catch (ExecutionException | CancellationException ended) {
            return true;
        } catch (TimeoutException late) {
            return false;
        }
    }

    private static boolean succeeded(Future<?> finished) throws InterruptedException {
        if (finished instanceof FutureTask<?> task) {
            return task.await(0).failure == null;
        }
        try {
            finished.get();
            return true;
        } catch (ExecutionException | CancellationException failure) {
            return false;
        }
    }

    private static void cancelAll(List<? extends Future<?>> futures) {
        for (Future<?> future : futures) {
            future.cancel(true);
        }
    }
}
