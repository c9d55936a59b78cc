package java.util.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import jtvm.lang.Vm;
import jtvm.sync.Bag;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** A pool of threads that take tasks from a queue. What they did happens before its termination. */
@Concurrent
public class ThreadPoolExecutor extends AbstractExecutorService {
    // The states, in the order in which a pool goes through them.
    private static final int RUNNING = 0;
    private static final int DRAINING = 1;
    private static final int STOPPING = 2;
    private static final int FINISHED = 3;
    private final BlockingQueue<Runnable> queue;
    private volatile ThreadFactory factory;
    private volatile RejectedExecutionHandler handler;

    final Promise<Void> termination = new Promise<>(this);

    /**
     * Whether the gate is that of the queue, as it is for the library's queues. Submitting a task or fetching one is
     * then a single step. A queue of the user's may block anywhere, and is called outside the gate.
     */
    private final boolean sharesGate;

    /** Guards all that follows. */
    private final Gate gate;

    private final Bag<Worker> workers = new Bag<>();
    private int state;
    private int coreSize;
    private int maximumSize;
    private long keepAliveNanos;
    private boolean coreTimesOut;
    private int largestSize;
    private long completed;

    public ThreadPoolExecutor(
            int coreSize,
            int maximumSize,
            long keepAlive,
            TimeUnit unit,
            BlockingQueue<Runnable> queue) {
        this(
                coreSize,
                maximumSize,
                keepAlive,
                unit,
                queue,
                Executors.defaultThreadFactory(),
                new AbortPolicy());
    }

    public ThreadPoolExecutor(
            int coreSize,
            int maximumSize,
            long keepAlive,
            TimeUnit unit,
            BlockingQueue<Runnable> queue,
            ThreadFactory factory) {
        this(coreSize, maximumSize, keepAlive, unit, queue, factory, new AbortPolicy());
    }

    public ThreadPoolExecutor(
            int coreSize,
            int maximumSize,
            long keepAlive,
            TimeUnit unit,
            BlockingQueue<Runnable> queue,
            RejectedExecutionHandler handler) {
        this(
                coreSize,
                maximumSize,
                keepAlive,
                unit,
                queue,
                Executors.defaultThreadFactory(),
                handler);
    }

    public ThreadPoolExecutor(
            int coreSize,
            int maximumSize,
            long keepAlive,
            TimeUnit unit,
            BlockingQueue<Runnable> queue,
            ThreadFactory factory,
            RejectedExecutionHandler handler) {
        Checks.argument(
                coreSize >= 0 && maximumSize > 0 && maximumSize >= coreSize && keepAlive >= 0);
        this.queue = Objects.requireNonNull(queue);
        this.factory = Objects.requireNonNull(factory);
        this.handler = Objects.requireNonNull(handler);
        Gate queueGate = gateOf(queue);
        sharesGate = queueGate != null;
        gate = sharesGate ? queueGate : new Gate(this);
        synchronized (gate) {
            this.coreSize = coreSize;
            this.maximumSize = maximumSize;
            keepAliveNanos = unit.toNanos(keepAlive);
        }
    }

    @Override
    public void execute(Runnable task) {
        Objects.requireNonNull(task);
        if (!step(() -> admit(task))) {
            handler.rejectedExecution(task, this);
        }
    }

    @Override
    public void shutdown() {
        step(
                () -> {
                    synchronized (gate) {
                        state = Math.max(state, DRAINING);
                        interruptIdle();
                    }
                    return tryTerminate();
                });
    }

    @Override
    public List<Runnable> shutdownNow() {
        return step(this::stop);
    }

    private List<Runnable> stop() {
        synchronized (gate) {
            state = Math.max(state, STOPPING);
            for (Worker worker : workers) {
                if (worker.thread != null) {
                    worker.thread.interrupt();
                }
            }
        }
        List<Runnable> unstarted = new ArrayList<>();
        queue.drainTo(unstarted);
        for (Runnable notDue : queue.toArray(new Runnable[0])) {
            if (queue.remove(notDue)) {
                unstarted.add(notDue);
            }
        }
        tryTerminate();
        return unstarted;
    }

    @Override
    public boolean isShutdown() {
        synchronized (gate) {
            return state != RUNNING;
        }
    }

    public boolean isTerminating() {
        return isShutdown() && !isTerminated();
    }

    @Override
    public boolean isTerminated() {
        return termination.peek() != null;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return termination.await(Waits.nanos(timeout, unit)) != null;
    }

    public BlockingQueue<Runnable> getQueue() {
        return queue;
    }

    public boolean remove(Runnable task) {
        boolean removed = queue.remove(task);
        tryTerminate();
        return removed;
    }

    public void purge() {
        queue.removeIf(task -> task instanceof Future<?> future && future.isCancelled());
        tryTerminate();
    }

    public boolean prestartCoreThread() {
        Worker hired;
        synchronized (gate) {
            hired = state == RUNNING ? hire(null, coreSize) : null;
        }
        return start(hired);
    }

    public int prestartAllCoreThreads() {
        int count = 0;
        while (prestartCoreThread()) {
            count++;
        }
        return count;
    }

    public ThreadFactory getThreadFactory() {
        return factory;
    }

    public void setThreadFactory(ThreadFactory factory) {
        this.factory = Objects.requireNonNull(factory);
    }

    public RejectedExecutionHandler getRejectedExecutionHandler() {
        return handler;
    }

    public void setRejectedExecutionHandler(RejectedExecutionHandler handler) {
        this.handler = Objects.requireNonNull(handler);
    }

    public int getCorePoolSize() {
        synchronized (gate) {
            return coreSize;
        }
    }

    public int getMaximumPoolSize() {
        synchronized (gate) {
            return maximumSize;
        }
    }

    public int getPoolSize() {
        Vm.readStates();
        return workerCount();
    }

    public int getLargestPoolSize() {
        Vm.readStates();
        synchronized (gate) {
            return largestSize;
        }
    }

    public long getCompletedTaskCount() {
        Vm.readStates();
        synchronized (gate) {
            return completed;
        }
    }

    public boolean allowsCoreThreadTimeOut() {
        synchronized (gate) {
            return coreTimesOut;
        }
    }

    public long getKeepAliveTime(TimeUnit unit) {
        synchronized (gate) {
            return unit.convert(keepAliveNanos, TimeUnit.NANOSECONDS);
        }
    }

    public int getActiveCount() {
        Vm.readStates();
        return busyCount();
    }

    public long getTaskCount() {
        long taken;
        synchronized (gate) {
            taken = completed + getActiveCount();
        }
        return taken + queue.size();
    }

    public void setCorePoolSize(int size) {
        synchronized (gate) {
            Checks.argument(size >= 0 && size <= maximumSize);
            coreSize = size;
            interruptIdle();
        }
        int waiting = queue.size();
        while (waiting > 0 && prestartCoreThread()) {
            waiting--;
        }
    }

    public void setMaximumPoolSize(int size) {
        synchronized (gate) {
            Checks.argument(size > 0 && size >= coreSize);
            maximumSize = size;
            interruptIdle();
        }
    }

    public void setKeepAliveTime(long time, TimeUnit unit) {
        Checks.argument(time >= 0);
        synchronized (gate) {
            checkKeepAlive(coreTimesOut, time);
            keepAliveNanos = unit.toNanos(time);
            interruptIdle();
        }
    }

    public void allowCoreThreadTimeOut(boolean allowed) {
        synchronized (gate) {
            checkKeepAlive(allowed, keepAliveNanos);
            coreTimesOut = allowed;
            interruptIdle();
        }
    }

    protected void beforeExecute(Thread thread, Runnable task) {}

    protected void afterExecute(Runnable task, Throwable failure) {}

    protected void terminated() {}

    @Override
    protected void finalize() {}

    @Override
    public String toString() {
        Vm.assume("nothing depends on the counts in the text of a ThreadPoolExecutor");
        String phase = isTerminated() ? "Terminated" : isShutdown() ? "Shutting down" : "Running";
        String threads;
        long finished;
        synchronized (gate) {
            threads = "pool size = " + workerCount() + ", active threads = " + busyCount();
            finished = completed;
        }
        String tasks = "queued tasks = " + queue.size() + ", completed tasks = " + finished;
        return super.toString() + "[" + phase + ", " + threads + ", " + tasks + "]";
    }

    /**
     * Runs several operations on the pool and its queue, as one step if they share a gate. Only the pool's counts can
     * tell the difference, so the steps stay apart in a program that asks for those.
     */
    final <T> T step(Supplier<T> operations) {
        if (!sharesGate || Vm.isObserved() && Vm.watchesStates()) {
            return operations.get();
        }
        synchronized (gate) {
            return operations.get();
        }
    }

    private int workerCount() {
        synchronized (gate) {
            return workers.size();
        }
    }

    private int busyCount() {
        synchronized (gate) {
            int count = 0;
            for (Worker worker : workers) {
                count += worker.busy || worker.starting ? 1 : 0;
            }
            return count;
        }
    }

    private static Gate gateOf(BlockingQueue<Runnable> queue) {
        if (!queue.getClass().getName().startsWith("java.")) {
            return null;
        }
        if (queue instanceof SynchronousQueue<?> direct) {
            return direct.meeting.gate;
        }
        return queue instanceof GatedQueue<?> gated ? gated.gate : null;
    }

    private boolean admit(Runnable task) {
        Worker hired;
        synchronized (gate) {
            if (state != RUNNING) {
                return false;
            }
            hired = hire(task, coreSize);
        }
        if (start(hired) || enqueue(task)) {
            return true;
        }
        synchronized (gate) {
            hired = state == RUNNING ? hire(task, maximumSize) : null;
        }
        return start(hired);
    }

    /** Queues a task and sees that a worker will find it. Returns false if the queue is full or the pool shut down. */
    final boolean enqueue(Runnable task) {
        if (!queue.offer(task)) {
            return false;
        }
        Worker hired;
        boolean running;
        synchronized (gate) {
            running = state == RUNNING;
            hired = running ? hire(null, 1) : null;
        }
        start(hired);
        return running || !remove(task);
    }

    final boolean isStopped() {
        synchronized (gate) {
            return state >= STOPPING;
        }
    }

    private static void checkKeepAlive(boolean coreTimesOut, long keepAlive) {
        if (coreTimesOut && keepAlive == 0) {
            throw new IllegalArgumentException("Core threads must have nonzero keep alive times");
        }
    }

    /** Adds a worker unless there are already so many. The gate is held. */
    private Worker hire(Runnable firstTask, int limit) {
        if (workers.size() >= limit) {
            return null;
        }
        Worker worker = new Worker(firstTask);
        workers.add(worker);
        largestSize = Math.max(largestSize, workers.size());
        return worker;
    }

    private boolean start(Worker worker) {
        if (worker == null) {
            return false;
        }
        boolean started = false;
        try {
            Thread thread = factory.newThread(worker);
            if (thread != null) {
                thread.start();
                started = true;
                synchronized (gate) {
                    worker.thread = thread;
                    if (state >= STOPPING) {
                        thread.interrupt();
                    }
                }
            }
            return started;
        } finally {
            if (!started) {
                dismiss(worker);
                tryTerminate();
            }
        }
    }

    private void dismiss(Worker worker) {
        synchronized (gate) {
            workers.remove(worker);
            Vm.release(gate);
        }
    }

    private void interruptIdle() {
        for (Worker worker : workers) {
            if (worker.thread != null && !worker.busy) {
                worker.thread.interrupt();
            }
        }
    }

    /** Terminates the pool if it is shut down and has nothing left to do, and says whether it did. */
    private boolean tryTerminate() {
        boolean drained = queue.isEmpty();
        synchronized (gate) {
            if (state != STOPPING && (state != DRAINING || !drained)) {
                return false;
            }
            if (!workers.isEmpty()) {
                interruptIdle();
                return false;
            }
            state = FINISHED;
            Vm.acquire(gate);
        }
        try {
            terminated();
        } finally {
            termination.settle(Outcome.of(null));
        }
        return true;
    }

    private final class Worker implements Runnable {
        private Runnable firstTask;

        /** Guarded by the gate. Only a worker that is not busy is interrupted to look at the pool's state again. */
        private Thread thread;

        private boolean busy;

        /** A new worker counts as active even without a task, and then for a moment as idle even with one. */
        private boolean starting = Vm.isObserved() && Vm.watchesStates();

        Worker(Runnable firstTask) {
            this.firstTask = firstTask;
            busy = firstTask != null;
        }

        @Override
        public void run() {
            if (starting) {
                synchronized (gate) {
                    thread = Thread.currentThread();
                    starting = false;
                    busy = false;
                }
                if (firstTask != null) {
                    beginTask();
                }
            }
            Runnable task = firstTask != null ? firstTask : step(this::fetch);
            firstTask = null;
            for (; task != null; task = step(this::fetch)) {
                boolean failed = true;
                try {
                    runTask(task);
                    failed = false;
                } finally {
                    if (failed) {
                        step(() -> retire(true));
                    }
                }
            }
        }

        /** Marks this worker busy with its next task, or retires it and returns null. */
        private Runnable fetch() {
            Runnable task = nextTask();
            if (task == null) {
                retire(false);
                return null;
            }
            beginTask();
            return task;
        }

        private void beginTask() {
            synchronized (gate) {
                busy = true;
                if (state >= STOPPING) {
                    thread.interrupt();
                } else {
                    Vm.clearInterrupt();
                }
            }
        }

        private void runTask(Runnable task) {
            beforeExecute(Thread.currentThread(), task);
            try {
                task.run();
            } catch (RuntimeException | Error failure) {
                afterExecute(task, failure);
                throw failure;
            }
            afterExecute(task, null);
        }

        /** Returns null when this worker is no longer needed. */
        private Runnable nextTask() {
            boolean timedOut = false;
            while (true) {
                long patience;
                boolean draining;
                synchronized (gate) {
                    thread = Thread.currentThread();
                    finishTask();
                    boolean spare = coreTimesOut || workers.size() > coreSize;
                    if (state >= STOPPING || workers.size() > maximumSize || spare && timedOut) {
                        dismiss(this);
                        return null;
                    }
                    patience = spare ? keepAliveNanos : Vm.FOREVER;
                    draining = state == DRAINING;
                }
                if (draining && queue.isEmpty()) {
                    return null;
                }
                try {
                    Runnable task =
                            patience == Vm.FOREVER
                                    ? queue.take()
                                    : queue.poll(patience, TimeUnit.NANOSECONDS);
                    if (task != null) {
                        return task;
                    }
                    timedOut = workerCount() > 1 || queue.isEmpty();
                } catch (InterruptedException stateChanged) {
                    timedOut = false;
                }
            }
        }

        private void finishTask() {
            completed += busy ? 1 : 0;
            busy = false;
        }

        /** Leaves the pool, and hires a successor if a task killed this thread or the queue would be left alone. */
        private boolean retire(boolean failed) {
            synchronized (gate) {
                finishTask();
                dismiss(this);
            }
            boolean work = !queue.isEmpty();
            Worker successor;
            synchronized (gate) {
                boolean wanted = state == RUNNING && failed || state < STOPPING && work;
                successor = wanted ? hire(null, failed ? maximumSize : 1) : null;
            }
            return start(successor) || tryTerminate();
        }
    }

    /** Throws RejectedExecutionException. */
    public static class AbortPolicy implements RejectedExecutionHandler {
        public AbortPolicy() {}

        @Override
        public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
            throw new RejectedExecutionException("Task " + task + " rejected from " + pool);
        }
    }

    /** Runs the task in the thread that submitted it. */
    public static class CallerRunsPolicy implements RejectedExecutionHandler {
        public CallerRunsPolicy() {}

        @Override
        public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
            if (!pool.isShutdown()) {
                task.run();
            }
        }
    }

    /** Drops the task. */
    public static class DiscardPolicy implements RejectedExecutionHandler {
        public DiscardPolicy() {}

        @Override
        public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {}
    }

    /** Drops the task that has waited longest, and tries again. */
    public static class DiscardOldestPolicy implements RejectedExecutionHandler {
        public DiscardOldestPolicy() {}

        @Override
        public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
            if (!pool.isShutdown()) {
                pool.getQueue().poll();
                pool.execute(task);
            }
        }
    }
}
