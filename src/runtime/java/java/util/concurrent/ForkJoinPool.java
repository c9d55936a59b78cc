package java.util.concurrent;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import jtvm.lang.Vm;
import jtvm.sync.Counter;
import jtvm.sync.Gate;
import jtvm.sync.Line;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/**
 * A pool of daemon threads that steal tasks from each other.
 *
 * <p>It has as many workers as its parallelism. It adds a spare one only when the last that still runs has to wait, for
 * a task or through {@link #managedBlock}.
 */
@Concurrent
public class ForkJoinPool extends AbstractExecutorService {
    public static final ForkJoinWorkerThreadFactory defaultForkJoinWorkerThreadFactory =
            pool -> new ForkJoinWorkerThread(pool);

    private static final int MOST_WORKERS = 0x7fff;
    private static final Counter POOLS = new Counter();

    private static final class Common {
        static final ForkJoinPool POOL =
                new ForkJoinPool(getCommonPoolParallelism(), "ForkJoinPool.commonPool",
                        defaultForkJoinWorkerThreadFactory, null, false);
    }

    private final int parallelism;
    private final String name;
    private final ForkJoinWorkerThreadFactory factory;
    private final Thread.UncaughtExceptionHandler handler;
    private final Gate gate = new Gate(this);
    private final TaskLanes lanes = new TaskLanes();
    private final Line<Thread> workers = new Line<>();

    /** Whether a worker runs its own tasks oldest first. */
    private final boolean asyncMode;

    private int poolSize;
    private int spares;
    private int hired;

    /** The workers that have a task, and those of them that wait in a way that the pool knows of. */
    private int active;

    private int blocked;

    /** The threads that wait for quiescence or termination. */
    private int watchers;

    private long steals;
    private boolean shutDown;

    /** What {@link #execute(Runnable)} queues. Nobody can join it, so its exception ends the thread. */
    static final class Execution extends RecursiveAction {
        final Runnable action;

        Execution(Runnable action) {
            this.action = Objects.requireNonNull(action);
        }

        @Override
        protected void compute() {
            action.run();
        }

        @Override
        void runQueued() {
            compute();
        }
    }

    /** Makes the workers of a pool, or returns null to refuse. */
    public interface ForkJoinWorkerThreadFactory {
        ForkJoinWorkerThread newThread(ForkJoinPool pool);
    }

    /** Lets a pool add a thread while one of its threads waits. */
    public interface ManagedBlocker {
        boolean block() throws InterruptedException;

        boolean isReleasable();
    }

    public ForkJoinPool() {
        this(Runtime.getRuntime().availableProcessors());
    }

    public ForkJoinPool(int parallelism) {
        this(parallelism, defaultForkJoinWorkerThreadFactory, null, false);
    }

    public ForkJoinPool(
            int parallelism,
            ForkJoinWorkerThreadFactory factory,
            Thread.UncaughtExceptionHandler handler,
            boolean asyncMode) {
        this(parallelism, "ForkJoinPool-" + POOLS.next(), factory, handler, asyncMode);
    }

    public ForkJoinPool(
            int parallelism,
            ForkJoinWorkerThreadFactory factory,
            Thread.UncaughtExceptionHandler handler,
            boolean asyncMode,
            int coreSize,
            int maximumSize,
            int minimumRunnable,
            Predicate<? super ForkJoinPool> saturate,
            long keepAlive,
            TimeUnit unit) {
        this(parallelism, factory, handler, asyncMode);
        Checks.argument(maximumSize >= parallelism && keepAlive > 0);
        Objects.requireNonNull(unit);
        Vm.assume("a ForkJoinPool's bounds on its spare and idle workers are the default ones");
    }

    private ForkJoinPool(
            int parallelism,
            String name,
            ForkJoinWorkerThreadFactory factory,
            Thread.UncaughtExceptionHandler handler,
            boolean asyncMode) {
        Checks.argument(parallelism > 0 && parallelism <= MOST_WORKERS);
        this.parallelism = parallelism;
        this.name = name;
        this.factory = Objects.requireNonNull(factory);
        this.handler = handler;
        this.asyncMode = asyncMode;
    }

    public static ForkJoinPool commonPool() {
        // The class initialiser has asked too, but a search does not hear what it assumes.
        getCommonPoolParallelism();
        return Common.POOL;
    }

    public static int getCommonPoolParallelism() {
        return Runtime.getRuntime().availableProcessors() - 1;
    }

    public static void managedBlock(ManagedBlocker blocker) throws InterruptedException {
        if (blocker.isReleasable()) {
            return;
        }
        beginBlocking();
        try {
            boolean released = false;
            while (!released) {
                released = blocker.block() || blocker.isReleasable();
            }
        } finally {
            endBlocking();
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
        submit(new Execution(task));
    }

    public <T> ForkJoinTask<T> submit(ForkJoinTask<T> task) {
        synchronized (gate) {
            if (shutDown && ForkJoinTask.getPool() != this) {
                throw new RejectedExecutionException();
            }
            push(task);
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

    public <T> ForkJoinTask<T> externalSubmit(ForkJoinTask<T> task) {
        Vm.assume("a task that a worker submits as from outside is queued as its forks are");
        return submit(task);
    }

    public <T> ForkJoinTask<T> lazySubmit(ForkJoinTask<T> task) {
        Vm.assume("a task that is submitted lazily wakes a worker as any other does");
        return submit(task);
    }

    /** As in Java 17, it heeds no interrupt, and the compiler lets a caller ignore the exception. */
    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) throws InterruptedException {
        return runAll(tasks);
    }

    public <T> List<Future<T>> invokeAllUninterruptibly(Collection<? extends Callable<T>> tasks) {
        return runAll(tasks);
    }

    private <T> List<Future<T>> runAll(Collection<? extends Callable<T>> tasks) {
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

    public ForkJoinWorkerThreadFactory getFactory() {
        return factory;
    }

    public Thread.UncaughtExceptionHandler getUncaughtExceptionHandler() {
        return handler;
    }

    public boolean getAsyncMode() {
        return asyncMode;
    }

    public boolean isTerminating() {
        synchronized (gate) {
            return shutDown && !isTerminated();
        }
    }

    protected ForkJoinTask<?> pollSubmission() {
        return poll(true);
    }

    protected int drainTasksTo(Collection<? super ForkJoinTask<?>> target) {
        int count = 0;
        for (ForkJoinTask<?> task = poll(false); task != null; task = poll(false)) {
            target.add(task);
            count++;
        }
        return count;
    }

    public int getPoolSize() {
        assumeExactCounts();
        synchronized (gate) {
            return poolSize;
        }
    }

    public int getActiveThreadCount() {
        assumeExactCounts();
        synchronized (gate) {
            return active;
        }
    }

    public int getRunningThreadCount() {
        assumeExactCounts();
        synchronized (gate) {
            return active - blocked;
        }
    }

    public long getQueuedTaskCount() {
        synchronized (gate) {
            return lanes.count(lane -> workers.count(lane.owner) > 0);
        }
    }

    public long getStealCount() {
        Vm.readStates();
        assumeExactCounts();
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

    public int getQueuedSubmissionCount() {
        synchronized (gate) {
            return lanes.count(lane -> workers.count(lane.owner) == 0);
        }
    }

    public boolean hasQueuedSubmissions() {
        return getQueuedSubmissionCount() > 0;
    }

    public boolean isQuiescent() {
        synchronized (gate) {
            // A worker without a task counts as active for as long as it looks for one.
            return isQuiet() && (poolSize == 0 || Vm.choose(2) == 0);
        }
    }

    @Override
    public boolean isTerminated() {
        synchronized (gate) {
            return shutDown && poolSize == 0 && isQuiet();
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
                while (!lanes.isEmpty()) {
                    lanes.cancelOne();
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
        if (this == Common.POOL) {
            Waits.checkInterrupt();
            awaitQuiescence(timeout, unit);
            return false;
        }
        return watch(this::isTerminated, Waits.nanos(timeout, unit));
    }

    @Override
    public void close() {
        if (this != Common.POOL) {
            Closing.close(this);
        }
    }

    /** The caller may run queued tasks meanwhile. */
    public boolean awaitQuiescence(long timeout, TimeUnit unit) {
        boolean helps = true;
        while (helps) {
            helps = help(() -> lanes.isEmpty() || Vm.choose(2) == 0 ? null : stealAny());
        }
        try {
            return watch(this::isQuiet, Waits.nanos(timeout, unit));
        } catch (InterruptedException interrupt) {
            Vm.interrupt(Thread.currentThread());
            return isQuiescent();
        }
    }

    /** The pool that the caller's forks go to. */
    static ForkJoinPool ofCaller() {
        ForkJoinPool own = ForkJoinTask.getPool();
        return own != null ? own : commonPool();
    }

    void push(ForkJoinTask<?> task) {
        synchronized (gate) {
            lanes.push(task);
            gate.notifyAll();
            staff();
        }
    }

    /** Takes back the task if it is the caller's newest. */
    boolean withdraw(ForkJoinTask<?> task) {
        synchronized (gate) {
            TaskLanes.Lane own = lanes.own();
            boolean isNewest = own != null && own.tasks.getLast() == task;
            if (isNewest) {
                lanes.takeNewest(own);
                announceQuiet();
            }
            return isNewest;
        }
    }

    /** Runs one queued task for the sake of an awaited one, and returns whether it is worth looking for another. */
    boolean helpWith(ForkJoinTask<?> awaited) {
        ForkJoinTask<?> task;
        synchronized (gate) {
            if (awaited.isDone()) {
                return false;
            }
            if (awaited instanceof CountedCompleter<?> completer) {
                task = Helping.towards(lanes, completer);
            } else if (Thread.currentThread() instanceof ForkJoinWorkerThread) {
                task = Helping.byWorker(lanes, awaited);
            } else {
                task = Helping.byOutsider(lanes, awaited);
            }
            if (task == null) {
                return false;
            }
            announceQuiet();
        }
        task.runQueued();
        return task != awaited || task instanceof CountedCompleter;
    }

    /** As {@link #helpWith}, for a worker that waits for a CompletableFuture. */
    boolean helpWithOwnSteps() {
        return help(() -> Helping.withOwnSteps(lanes));
    }

    /** Tells the caller's pool, if it has one, that a worker is about to wait. */
    static void beginBlocking() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        if (pool == null) {
            return;
        }
        synchronized (pool.gate) {
            if (++pool.blocked == pool.parallelism + pool.spares) {
                pool.spares++;
                pool.staff();
            }
        }
    }

    static void endBlocking() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        if (pool != null) {
            synchronized (pool.gate) {
                pool.blocked--;
            }
        }
    }

    ForkJoinTask<?> poll(boolean onlySubmissions) {
        synchronized (gate) {
            TaskLanes.Lane lane = lanes.choose(other -> !onlySubmissions || workers.count(other.owner) == 0);
            ForkJoinTask<?> task = lane == null ? null : lanes.handOut(lane, true);
            announceQuiet();
            return task;
        }
    }

    ForkJoinTask<?> nextOwnTask(boolean takes) {
        synchronized (gate) {
            TaskLanes.Lane own = lanes.own();
            if (own == null) {
                return null;
            }
            if (takes) {
                return lanes.handOut(own, asyncMode);
            }
            return asyncMode ? own.tasks.getFirst() : own.tasks.getLast();
        }
    }

    int ownTaskCount() {
        synchronized (gate) {
            TaskLanes.Lane own = lanes.own();
            return own == null ? 0 : own.tasks.size();
        }
    }

    /** Runs queued tasks until there are none, and every worker is idle or here too. */
    void quiesce() {
        int own = ForkJoinTask.inForkJoinPool() ? 1 : 0;
        boolean isQuiet = false;
        while (!isQuiet) {
            if (help(() -> lanes.isEmpty() ? null : stealAny())) {
                continue;
            }
            synchronized (gate) {
                active -= own;
                watchers++;
                Vm.release(gate);
                announceQuiet();
                while (lanes.isEmpty() && active > 0) {
                    gate.awaitUninterruptibly();
                }
                isQuiet = isQuiet();
                watchers--;
                active += own;
            }
        }
    }

    int nextWorkerIndex() {
        synchronized (gate) {
            return hired++;
        }
    }

    String workerName(int index) {
        return name + "-worker-" + (index + 1);
    }

    void work(ForkJoinWorkerThread worker) {
        Throwable failure = null;
        int running = 0;
        try {
            worker.onStart();
            for (ForkJoinTask<?> task = next(0); task != null; task = next(1)) {
                running = 1;
                task.runQueued();
            }
        } catch (RuntimeException | Error thrown) {
            failure = thrown;
            throw thrown;
        } finally {
            worker.onTermination(failure);
            synchronized (gate) {
                active -= failure == null ? 0 : running;
                retire();
                staff();
            }
        }
    }

    private static void assumeExactCounts() {
        Vm.assume("a ForkJoinPool's counts of threads and steals are exact, and it starts a worker only for a task");
    }

    private boolean isQuiet() {
        boolean quiet = active == 0 && lanes.isEmpty();
        if (quiet) {
            Vm.acquire(gate);
        }
        return quiet;
    }

    private void announceQuiet() {
        if (active == 0 && (watchers > 0 || shutDown)) {
            gate.notifyAll();
        }
    }

    final boolean watch(BooleanSupplier condition, long nanos) throws InterruptedException {
        synchronized (gate) {
            watchers++;
            try {
                while (nanos != 0 && !condition.getAsBoolean()) {
                    nanos = gate.await(nanos);
                }
            } finally {
                watchers--;
            }
            return condition.getAsBoolean();
        }
    }

    private boolean help(Supplier<ForkJoinTask<?>> finder) {
        ForkJoinTask<?> task;
        synchronized (gate) {
            task = finder.get();
            if (task == null) {
                return false;
            }
            announceQuiet();
        }
        task.runQueued();
        return true;
    }

    private ForkJoinTask<?> stealAny() {
        // A count that nobody reads would only tell equal states apart.
        steals += !Vm.isObserved() || Vm.watchesStates() ? 1 : 0;
        return Helping.steal(lanes, lanes.choose(lane -> true));
    }

    /** Starts a worker if there is room for one, and the idle ones are too few for the queued tasks. */
    private void staff() {
        if (poolSize >= parallelism + spares || lanes.size() <= poolSize - active) {
            return;
        }
        Thread worker = factory.newThread(this);
        if (worker == null) {
            return;
        }
        workers.add(worker);
        poolSize++;
        worker.start();
    }

    private void retire() {
        workers.remove(Thread.currentThread());
        poolSize--;
        Vm.release(gate);
        announceQuiet();
    }

    private ForkJoinTask<?> next(int finished) {
        synchronized (gate) {
            active -= finished;
            Vm.release(gate);
            announceQuiet();
            while (lanes.isEmpty()) {
                ((ForkJoinWorkerThread) Thread.currentThread()).victim = null;
                if (shutDown && active == 0) {
                    return null;
                }
                gate.awaitUninterruptibly();
                Vm.clearInterrupt();
            }
            // An interrupt that a task leaves behind lasts until its worker runs out of work.
            if (Vm.isInterrupted(Thread.currentThread()) && Vm.choose(2) == 0) {
                Vm.clearInterrupt();
            }
            active++;
            TaskLanes.Lane own = lanes.own();
            if (own == null) {
                return stealAny();
            }
            return asyncMode ? lanes.takeOldest(own) : lanes.takeNewest(own);
        }
    }
}
