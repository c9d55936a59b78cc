package java.util.concurrent;

import java.util.List;
import jtvm.vm.Concurrent;

/** Hides a pool, so that nobody can give it more threads. */
@Concurrent
class HiddenPool extends AbstractExecutorService {
    final ExecutorService pool;

    HiddenPool(ExecutorService pool) {
        this.pool = pool;
    }

    @Override
    public void execute(Runnable task) {
        pool.execute(task);
    }

    @Override
    public void shutdown() {
        pool.shutdown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        return pool.shutdownNow();
    }

    @Override
    public boolean isShutdown() {
        return pool.isShutdown();
    }

    @Override
    public boolean isTerminated() {
        return pool.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return pool.awaitTermination(timeout, unit);
    }

    /** The same for a pool that schedules. */
    static final class Scheduled extends HiddenPool implements ScheduledExecutorService {
        private final ScheduledExecutorService clock;

        Scheduled(ScheduledExecutorService clock) {
            super(clock);
            this.clock = clock;
        }

        @Override
        public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
            return clock.schedule(task, delay, unit);
        }

        @Override
        public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
            return clock.schedule(task, delay, unit);
        }

        @Override
        public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, long delay, long period, TimeUnit unit) {
            return clock.scheduleAtFixedRate(task, delay, period, unit);
        }

        @Override
        public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, long delay, long pause, TimeUnit unit) {
            return clock.scheduleWithFixedDelay(task, delay, pause, unit);
        }

        @Override
        public Future<?> submit(Runnable task) {
            return clock.submit(task);
        }

        @Override
        public <T> Future<T> submit(Runnable task, T result) {
            return clock.submit(task, result);
        }

        @Override
        public <T> Future<T> submit(Callable<T> task) {
            return clock.submit(task);
        }
    }
}
