package java.util.concurrent;

import jtvm.sync.Counter;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** A pool that runs tasks when they are due on the virtual clock. */
@Concurrent
public class ScheduledThreadPoolExecutor extends ThreadPoolExecutor
        implements ScheduledExecutorService {
    private static final long KEEP_ALIVE_MILLIS = 10;
    private final Counter submissions = new Counter();
    private volatile boolean periodicSurvives;
    private volatile boolean delayedSurvives = true;
    private volatile boolean removesOnCancel;

    public ScheduledThreadPoolExecutor(int coreSize) {
        this(coreSize, Executors.defaultThreadFactory(), new AbortPolicy());
    }

    public ScheduledThreadPoolExecutor(int coreSize, ThreadFactory factory) {
        this(coreSize, factory, new AbortPolicy());
    }

    public ScheduledThreadPoolExecutor(int coreSize, RejectedExecutionHandler handler) {
        this(coreSize, Executors.defaultThreadFactory(), handler);
    }

    public ScheduledThreadPoolExecutor(
            int coreSize, ThreadFactory factory, RejectedExecutionHandler handler) {
        super(
                coreSize,
                Integer.MAX_VALUE,
                KEEP_ALIVE_MILLIS,
                TimeUnit.MILLISECONDS,
                (BlockingQueue<Runnable>) (BlockingQueue<?>) new DelayQueue<Delayed>(),
                factory,
                handler);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
        return admit(task, new Job<Object>(Executors.callable(task), unit.toNanos(delay), 0, false));
    }

    @Override
    public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
        Job<V> job = new Job<V>(task, unit.toNanos(delay), 0, false);
        return admit(job, this.<V>decorateTask(task, job));
    }

    @Override
    public ScheduledFuture<?> scheduleAtFixedRate(
            Runnable task, long delay, long period, TimeUnit unit) {
        Checks.argument(period > 0);
        return admit(
                task,
                new Job<Object>(
                        Executors.callable(task), unit.toNanos(delay), unit.toNanos(period), true));
    }

    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(
            Runnable task, long delay, long pause, TimeUnit unit) {
        Checks.argument(pause > 0);
        return admit(
                task,
                new Job<Object>(
                        Executors.callable(task), unit.toNanos(delay), unit.toNanos(pause), false));
    }

    @Override
    public void execute(Runnable task) {
        submit(task);
    }

    @Override
    public Future<?> submit(Runnable task) {
        return schedule(task, 0, TimeUnit.NANOSECONDS);
    }

    @Override
    public <T> Future<T> submit(Runnable task, T result) {
        return submit(Executors.callable(task, result));
    }

    @Override
    public <T> Future<T> submit(Callable<T> task) {
        return schedule(task, 0, TimeUnit.NANOSECONDS);
    }

    @Override
    public void shutdown() {
        super.shutdown();
        for (Runnable queued : getQueue()) {
            RunnableScheduledFuture<?> job = (RunnableScheduledFuture<?>) queued;
            if ((job.isCancelled() || !survivesShutdown(job)) && remove(job)) {
                job.cancel(false);
            }
        }
    }

    public void setContinueExistingPeriodicTasksAfterShutdownPolicy(boolean value) {
        periodicSurvives = value;
    }

    public boolean getContinueExistingPeriodicTasksAfterShutdownPolicy() {
        return periodicSurvives;
    }

    public void setExecuteExistingDelayedTasksAfterShutdownPolicy(boolean value) {
        delayedSurvives = value;
    }

    public boolean getExecuteExistingDelayedTasksAfterShutdownPolicy() {
        return delayedSurvives;
    }

    public void setRemoveOnCancelPolicy(boolean value) {
        removesOnCancel = value;
    }

    public boolean getRemoveOnCancelPolicy() {
        return removesOnCancel;
    }

    protected <V> RunnableScheduledFuture<V> decorateTask(Runnable work, RunnableScheduledFuture<V> task) {
        return task;
    }

    protected <V> RunnableScheduledFuture<V> decorateTask(Callable<V> work, RunnableScheduledFuture<V> task) {
        return task;
    }

    private ScheduledFuture<Object> admit(Runnable work, Job<Object> job) {
        return admit(job, this.<Object>decorateTask(work, job));
    }

    private <V> ScheduledFuture<V> admit(Job<V> job, RunnableScheduledFuture<V> decorated) {
        job.queued = decorated;
        if (!step(() -> accept(decorated))) {
            getRejectedExecutionHandler().rejectedExecution(decorated, this);
        }
        return decorated;
    }

    private boolean survivesShutdown(RunnableScheduledFuture<?> job) {
        return job.isPeriodic() ? periodicSurvives : delayedSurvives || job.getDelay(TimeUnit.NANOSECONDS) <= 0;
    }

    private boolean accept(Runnable job) {
        if (isShutdown() || !enqueue(job)) {
            return false;
        }
        prestartCoreThread();
        return true;
    }

    private final class Job<V> extends FutureTask<V> implements RunnableScheduledFuture<V> {
        /** What stands for it in the queue: itself, unless it has been decorated. */
        RunnableScheduledFuture<V> queued;
        private final int number = submissions.next();

        /** Zero for a job that runs once. */
        private final long period;

        private final boolean fixedRate;
        private volatile long due;

        Job(Callable<V> task, long delay, long period, boolean fixedRate) {
            super(task);
            this.period = Math.min(period, Long.MAX_VALUE / 4);
            this.fixedRate = fixedRate;
            due = Waits.deadline(delay);
        }

        @Override
        public long getDelay(TimeUnit unit) {
            return unit.convert(due - System.nanoTime(), TimeUnit.NANOSECONDS);
        }

        @Override
        public int compareTo(Delayed other) {
            if (other instanceof ScheduledThreadPoolExecutor.Job<?> job) {
                return due != job.due
                        ? Long.compare(due, job.due)
                        : Integer.compare(number, job.number);
            }
            return Long.compare(
                    getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS));
        }

        @Override
        public boolean cancel(boolean interrupt) {
            boolean cancelled = super.cancel(interrupt);
            if (cancelled && removesOnCancel) {
                remove(queued);
            }
            return cancelled;
        }

        @Override
        public void run() {
            if (!mayRun()) {
                cancel(false);
            } else if (period == 0) {
                super.run();
            } else if (runAndReset()) {
                due = fixedRate ? due + period : Waits.deadline(period);
                getQueue().add(queued);
                if (!mayRun() && remove(queued)) {
                    cancel(false);
                }
            }
        }

        @Override
        public boolean isPeriodic() {
            return period != 0;
        }

        private boolean mayRun() {
            return !isShutdown() || !isStopped() && survivesShutdown(this);
        }
    }
}
