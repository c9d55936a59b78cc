package java.util.concurrent;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedList;
import java.util.List;
import java.util.Objects;
import jtvm.lang.Vm;
import jtvm.sync.Counter;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** A pool of daemon threads that share one queue. A thread that joins a queued task runs it itself. */
@Concurrent
public class ForkJoinPool extends AbstractExecutorService {
    private static final Counter POOLS = new Counter();

    private static final class Common {
        static final ForkJoinPool POOL =
                new ForkJoinPool(getCommonPoolParallelism(), "ForkJoinPool.commonPool");
    }

    private final int parallelism;
    private final String name;
    private final Gate gate = new Gate(this);
    private final LinkedList<ForkJoinTask<?>> queue = new LinkedList<>();
    private final List<Thread> workers = new ArrayList<>();
    private int active;
    private int hired;
    private long steals;
    private boolean shutDown;

    /** Lets a pool add a thread while one of its threads waits. */
    public interface ManagedBlocker {
        boolean block() throws InterruptedException;

        boolean isReleasable();
    }

    public ForkJoinPool() {
        this(Runtime.getRuntime().availableProcessors());
    }

    public ForkJoinPool(int parallelism) {
        this(parallelism, "ForkJoinPool-" + POOLS.next());
    }

    private ForkJoinPool(int parallelism, String name) {
        Checks.argument(parallelism > 0);
        this.parallelism = parallelism;
        this.name = name;
    }

    public static ForkJoinPool commonPool() {
        return Common.POOL;
    }

    public static int getCommonPoolParallelism() {
        return Runtime.getRuntime().availableProcessors() - 1;
    }

    public static void managedBlock(ManagedBlocker blocker) throws InterruptedException {
        compensate();
        boolean released = false;
        while (!released) {
            released = blocker.isReleasable() || blocker.block();
        }
    }

    public <T> T invoke(ForkJoinTask<T> task) {
        return submit(task).join();
    }

    public void execute(ForkJoinTask<?> task) {
        submit(task);
    }

    @Override
    public void execute(Runnable task) {
        Objects.requireNonNull(task);
        submit(
                () -> {
                    try {
                        task.run();
                    } catch (RuntimeException | Error failure) {
                        Thread self = Thread.currentThread();
                        self.getUncaughtExceptionHandler().uncaughtException(self, failure);
                    }
                });
    }

    public <T> ForkJoinTask<T> submit(ForkJoinTask<T> task) {
        synchronized (gate) {
            if (shutDown && ForkJoinTask.getPool() != this) {
                throw new RejectedExecutionException();
            }
            push(task, parallelism);
            return task;
        }
    }

    @Override
    public <T> ForkJoinTask<T> submit(Callable<T> task) {
        return submit(ForkJoinTask.<T>adapt(task));
    }

    @Override
    public <T> ForkJoinTask<T> submit(Runnable task, T result) {
        return submit(ForkJoinTask.adapt(task, result));
    }

    @Override
    public ForkJoinTask<?> submit(Runnable task) {
        return submit(task, null);
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) {
        List<Future<T>> futures = new ArrayList<>();
        for (Callable<T> task : tasks) {
            futures.add(submit(task));
        }
        for (Future<T> future : futures) {
            ((ForkJoinTask<T>) future).quietlyJoin();
        }
        return futures;
    }

    public int getParallelism() {
        return parallelism;
    }

    public int getPoolSize() {
        synchronized (gate) {
            return workers.size();
        }
    }

    public int getActiveThreadCount() {
        synchronized (gate) {
            return active;
        }
    }

    public int getRunningThreadCount() {
        synchronized (gate) {
            return active;
        }
    }

    public long getQueuedTaskCount() {
        synchronized (gate) {
            return queue.size();
        }
    }

    public long getStealCount() {
        synchronized (gate) {
            return steals;
        }
    }

    @Override
    public boolean isShutdown() {
        synchronized (gate) {
            return shutDown;
        }
    }

    /** Forked tasks and submissions share one queue, which getQueuedTaskCount measures. */
    public int getQueuedSubmissionCount() {
        return (int) getQueuedTaskCount();
    }

    public boolean hasQueuedSubmissions() {
        return getQueuedTaskCount() > 0;
    }

    public boolean isQuiescent() {
        synchronized (gate) {
            boolean quiet = active == 0 && queue.isEmpty();
            if (quiet) {
                Vm.acquire(gate);
            }
            return quiet;
        }
    }

    @Override
    public boolean isTerminated() {
        synchronized (gate) {
            return shutDown && isQuiescent();
        }
    }

    @Override
    public void shutdown() {
        if (this != Common.POOL) {
            synchronized (gate) {
                shutDown = true;
                gate.notifyAll();
            }
        }
    }

    @Override
    public List<Runnable> shutdownNow() {
        if (this != Common.POOL) {
            synchronized (gate) {
                shutdown();
                while (!queue.isEmpty()) {
                    queue.poll().cancel(false);
                }
                for (Thread worker : workers) {
                    worker.interrupt();
                }
            }
        }
        return Collections.emptyList();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        long nanos = Waits.nanos(timeout, unit);
        synchronized (gate) {
            while (nanos != 0 && !(this == Common.POOL ? isQuiescent() : isTerminated())) {
                nanos = gate.await(nanos);
            }
            return isTerminated();
        }
    }

    public boolean awaitQuiescence(long timeout, TimeUnit unit) {
        long nanos = Waits.nanos(timeout, unit);
        synchronized (gate) {
            try {
                while (nanos != 0 && !isQuiescent()) {
                    nanos = gate.await(nanos);
                }
            } catch (InterruptedException interrupt) {
                Thread.currentThread().interrupt();
            }
            return isQuiescent();
        }
    }

    /** Queues a task, and starts a thread for it if none is free and there are fewer than the limit. */
    void push(ForkJoinTask<?> task, int limit) {
        synchronized (gate) {
            task.queuedIn = this;
            Vm.release(task);
            queue.add(task);
            staff(limit);
        }
    }

    boolean withdraw(ForkJoinTask<?> task) {
        synchronized (gate) {
            for (Iterator<ForkJoinTask<?>> cursor = queue.descendingIterator();
                    cursor.hasNext(); ) {
                if (cursor.next() == task) {
                    cursor.remove();
                    Vm.acquire(task);
                    gate.notifyAll();
                    return true;
                }
            }
            return false;
        }
    }

    /** Called before a wait, so that the tasks behind a waiting worker still run. */
    static void compensate() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        if (pool != null) {
            synchronized (pool.gate) {
                pool.staff(Integer.MAX_VALUE);
            }
        }
    }

    void work() {
        for (ForkJoinTask<?> task = next(0); task != null; task = next(1)) {
            task.quietlyInvoke();
        }
    }

    private void staff(int limit) {
        gate.notifyAll();
        if (queue.size() <= workers.size() - active || workers.size() >= limit) {
            return;
        }
        Thread worker = new ForkJoinWorkerThread(this, hired, name + "-worker-" + ++hired);
        workers.add(worker);
        worker.start();
    }

    private ForkJoinTask<?> next(int finished) {
        synchronized (gate) {
            active -= finished;
            Vm.release(gate);
            if (active == 0) {
                gate.notifyAll();
            }
            while (queue.isEmpty()) {
                if (shutDown && active == 0) {
                    workers.remove(Thread.currentThread());
                    return null;
                }
                gate.awaitUninterruptibly();
            }
            Vm.clearInterrupt();
            active++;
            steals++;
            Vm.acquire(queue.peek());
            return queue.poll();
        }
    }
}
