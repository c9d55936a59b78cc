// The same work through each kind of queue, the user's own included.
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

public class PoolQueues {
    static class BlockingOffers extends LinkedBlockingQueue<Runnable> {
        BlockingOffers() {
            super(1);
        }

        @Override
        public boolean offer(Runnable task) {
            try {
                put(task);
                return true;
            } catch (InterruptedException e) {
                return false;
            }
        }
    }

    public static void main(String[] args) throws Exception {
        List<BlockingQueue<Runnable>> queues =
                List.of(
                        new BlockingOffers(),
                        new ArrayBlockingQueue<>(2),
                        new SynchronousQueue<>(),
                        new LinkedTransferQueue<>(),
                        new LinkedBlockingDeque<>());
        for (BlockingQueue<Runnable> queue : queues)
            for (int core = 0; core <= 2; core += 2) {
                AtomicInteger sum = new AtomicInteger();
                ThreadPoolExecutor pool =
                        new ThreadPoolExecutor(
                                core,
                                3,
                                1,
                                TimeUnit.MILLISECONDS,
                                queue,
                                new ThreadPoolExecutor.CallerRunsPolicy());
                for (int i = 1; i <= 12; i++) {
                    int n = i;
                    pool.execute(() -> sum.addAndGet(n));
                }
                pool.shutdown();
                System.out.println(
                        queue.getClass().getSimpleName()
                                + " "
                                + pool.awaitTermination(1, TimeUnit.MINUTES)
                                + " "
                                + sum
                                + " "
                                + pool.getPoolSize());
            }
        ThreadPoolExecutor stuck =
                new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new BlockingOffers());
        Future<?> sleeper =
                stuck.submit(
                        () -> {
                            Thread.sleep(100_000);
                            return null;
                        });
        stuck.execute(() -> System.out.println("never"));
        System.out.println(
                stuck.shutdownNow().size()
                        + " "
                        + stuck.awaitTermination(1, TimeUnit.MINUTES)
                        + " "
                        + sleeper.isDone());
    }
}
