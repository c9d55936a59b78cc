// Growth, rejection, hooks, replacement of dead workers and shutdown in thread pools.
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

public class PoolPolicies {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    public static void main(String[] args) throws Exception {
        CountDownLatch hold = new CountDownLatch(1), started = new CountDownLatch(2);
        AtomicInteger after = new AtomicInteger();
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(
                        1,
                        2,
                        30,
                        TimeUnit.MILLISECONDS,
                        new ArrayBlockingQueue<>(1),
                        (task, self) -> System.out.println("rejected")) {
                    @Override
                    protected void afterExecute(Runnable task, Throwable t) {
                        after.incrementAndGet();
                    }

                    @Override
                    protected void terminated() {
                        System.out.println("terminated after " + after);
                    }
                };
        for (int i = 0; i < 4; i++)
            pool.submit(
                    () -> {
                        started.countDown();
                        hold.await();
                        return null;
                    });
        started.await();
        show(
                () ->
                        pool.getPoolSize()
                                + " "
                                + pool.getActiveCount()
                                + " "
                                + pool.getQueue().size()
                                + " "
                                + pool.getTaskCount());
        hold.countDown();
        while (pool.getPoolSize() > 1) Thread.sleep(10);
        pool.shutdown();
        show(
                () ->
                        pool.awaitTermination(5, TimeUnit.SECONDS)
                                + " "
                                + pool.getCompletedTaskCount()
                                + " "
                                + pool.getLargestPoolSize());
        CountDownLatch reported = new CountDownLatch(1);
        Thread.setDefaultUncaughtExceptionHandler(
                (thread, e) -> {
                    System.out.println(thread.getName() + " died of " + e.getMessage());
                    reported.countDown();
                });
        ExecutorService single = Executors.newSingleThreadExecutor();
        single.execute(
                () -> {
                    throw new IllegalStateException("a task");
                });
        reported.await();
        show(() -> single.submit(() -> Thread.currentThread().getName()).get());
        single.shutdown();
        ExecutorService cached = Executors.newCachedThreadPool();
        Callable<String>
                slow =
                        () -> {
                            Thread.sleep(60_000);
                            return "slow";
                        },
                failing =
                        () -> {
                            throw new java.io.IOException("io");
                        };
        show(() -> cached.invokeAny(List.of(slow, failing, () -> "quick")));
        show(() -> cached.invokeAny(List.of(failing, failing)));
        show(
                () ->
                        cached
                                .invokeAll(List.of(slow, () -> "quick"), 300, TimeUnit.MILLISECONDS)
                                .stream()
                                .map(Future::isCancelled)
                                .toList());
        cached.shutdown();
        show(() -> cached.awaitTermination(5, TimeUnit.SECONDS));
        ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);
        ScheduledFuture<?> periodic =
                timer.scheduleAtFixedRate(() -> System.out.println("never"), 1, 1, TimeUnit.HOURS);
        ScheduledFuture<String> delayed =
                timer.schedule(() -> "survives shutdown", 100, TimeUnit.MILLISECONDS);
        timer.schedule(() -> "cancelled", 1, TimeUnit.DAYS).cancel(false);
        timer.shutdown();
        show(
                () ->
                        delayed.get()
                                + " "
                                + periodic.isCancelled()
                                + " "
                                + timer.awaitTermination(5, TimeUnit.SECONDS));
    }
}
