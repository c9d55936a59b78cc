// Timeouts, interrupts, resets and fairness in the synchronisers.
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

public class SynchronizerCorners {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    static <T> FutureTask<T> blocked(Callable<T> body) throws InterruptedException {
        FutureTask<T> task = new FutureTask<>(body);
        Thread thread = new Thread(task);
        thread.start();
        while (thread.getState() != Thread.State.WAITING) Thread.sleep(1);
        return task;
    }

    static <T> T interrupted(Callable<T> body) throws Exception {
        Thread.currentThread().interrupt();
        try {
            return body.call();
        } finally {
            System.out.print(Thread.interrupted() + " ");
        }
    }

    public static void main(String[] args) throws Exception {
        TimeUnit ms = TimeUnit.MILLISECONDS;
        CyclicBarrier barrier = new CyclicBarrier(3);
        Future<Integer> first = blocked(barrier::await);
        show(() -> barrier.getNumberWaiting());
        show(() -> barrier.await(5, ms));
        show(() -> first.get());
        show(() -> barrier.isBroken());
        show(() -> barrier.await());
        barrier.reset();
        Future<Integer> second = blocked(barrier::await);
        barrier.reset();
        show(() -> second.get());
        show(() -> barrier.isBroken());
        CyclicBarrier failing =
                new CyclicBarrier(
                        2,
                        () -> {
                            throw new IllegalStateException("action");
                        });
        Future<Integer> partner = blocked(failing::await);
        show(() -> failing.await());
        show(() -> partner.get());
        Semaphore fair = new Semaphore(0, true);
        Future<?> big =
                blocked(
                        () -> {
                            fair.acquire(2);
                            return "big";
                        });
        Future<?> small =
                blocked(
                        () -> {
                            fair.acquire();
                            return "small";
                        });
        fair.release();
        show(() -> fair.tryAcquire(5, ms) + " " + small.isDone() + " " + fair.getQueueLength());
        big.cancel(true);
        show(() -> small.get());
        show(() -> new Semaphore(-2).drainPermits());
        ReentrantReadWriteLock rw = new ReentrantReadWriteLock();
        rw.readLock().lock();
        Future<?> writer =
                blocked(
                        () -> {
                            rw.writeLock().lock();
                            rw.writeLock().unlock();
                            return "wrote";
                        });
        Future<?> reader =
                blocked(
                        () -> {
                            rw.readLock().lock();
                            return "read";
                        });
        rw.readLock().lock();
        show(() -> rw.getReadLockCount() + " " + rw.getQueueLength());
        rw.readLock().unlock();
        rw.readLock().unlock();
        show(() -> writer.get() + " " + reader.get());
        ReentrantLock lock = new ReentrantLock();
        Condition condition = lock.newCondition();
        show(() -> condition.await(1, ms));
        lock.lock();
        lock.lock();
        show(
                () ->
                        condition.await(2, ms)
                                + " "
                                + (condition.awaitNanos(-5) <= 0)
                                + " "
                                + lock.getHoldCount());
        FutureTask<String> done = new FutureTask<>(() -> "done");
        done.run();
        show(() -> interrupted(done::get));
        show(() -> interrupted(() -> condition.await(1, ms)));
        show(() -> interrupted(() -> lock.tryLock(0, ms)));
        show(() -> interrupted(lock::tryLock));
        show(() -> interrupted(() -> new CountDownLatch(0).await(0, ms)));
        show(() -> interrupted(() -> new LinkedBlockingQueue<>(List.of(1)).take()));
        show(() -> interrupted(() -> new SynchronousQueue<>().poll(1, ms)));
        show(() -> interrupted(() -> new CompletableFuture<>().get()));
        show(() -> interrupted(() -> new CyclicBarrier(1).await()));
        Phaser phaser = new Phaser(2);
        show(() -> phaser.arrive() + " " + phaser.getUnarrivedParties());
        show(() -> phaser.awaitAdvanceInterruptibly(0, 1, ms));
        show(
                () ->
                        phaser.arriveAndAwaitAdvance()
                                + " "
                                + phaser.register()
                                + " "
                                + phaser.awaitAdvance(0));
        phaser.forceTermination();
        show(() -> phaser.arrive() + " " + phaser.getRegisteredParties());
        ConcurrentHashMap<String, Integer> map = new ConcurrentHashMap<>();
        show(() -> map.computeIfAbsent("a", k -> map.computeIfAbsent("a", again -> 1)));
        show(() -> map.compute("a", (k, v) -> 1 / map.size()));
        show(
                () ->
                        map.isEmpty()
                                + " "
                                + map.merge("a", 1, Integer::sum)
                                + map.merge("a", 1, (x, y) -> null)
                                + map);
        BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(2, false, List.of(1, 2));
        Future<?> putter =
                blocked(
                        () -> {
                            queue.put(3);
                            return "put";
                        });
        queue.remove(2);
        show(
                () ->
                        putter.get()
                                + " "
                                + queue
                                + queue.offer(4, 1, ms)
                                + queue.drainTo(new ArrayList<>(), 1));
    }
}
