// The less common members of java.util.concurrent.
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

public class ConcurrentMembers {
    static void tieredPhasers() throws InterruptedException {
        Phaser root = new Phaser();
        Phaser left = new Phaser(root, 2);
        Phaser right = new Phaser(root, 1);
        System.out.println(root.getRegisteredParties() + " " + (left.getRoot() == root) + " " + root.getParent());
        System.out.println(left.arrive() + " " + left.arrive() + " " + root.getArrivedParties() + " " + left.getPhase());
        System.out.println(right.arriveAndAwaitAdvance() + " " + left.getUnarrivedParties() + " " + left.getPhase());
        System.out.println(right.arriveAndDeregister() + " " + root.getRegisteredParties());
        left.arriveAndDeregister();
        left.arriveAndDeregister();
        System.out.println(right.isTerminated());
    }

    static void bulkOperations() {
        ConcurrentHashMap<Integer, Integer> map = new ConcurrentHashMap<>(Map.of(1, 10, 2, 20, 3, 30));
        System.out.println(map.reduceKeysToInt(1, key -> key, 0, Integer::sum));
        System.out.println(map.reduceToLong(1, (key, value) -> key * value, 0, Long::sum));
        System.out.println(map.reduceEntriesToDouble(9, entry -> entry.getValue() / 4.0, 0, Double::sum));
        System.out.println(map.reduceEntries(1, (a, b) -> a.getValue() > b.getValue() ? a : b));
        System.out.println(map.<Integer>searchEntries(1, entry -> entry.getValue() == 20 ? entry.getKey() : null));
        map.forEachKey(9, key -> key == 2 ? null : -key, System.out::println);
    }

    static class Forker extends RecursiveTask<String> {
        @Override
        protected String compute() {
            ForkJoinTask<?> first = adapt(() -> {}).fork();
            ForkJoinTask<?> second = adapt(() -> {}).fork();
            String seen = getQueuedTaskCount() + " " + (peekNextLocalTask() == second) + " " + (pollTask() == second);
            helpQuiesce();
            return seen + " " + first.isDone() + " " + second.isDone();
        }
    }

    static void forkJoin() throws Exception {
        ForkJoinPool pool = new ForkJoinPool(1);
        Forker task = new Forker();
        System.out.println(task.setForkJoinTaskTag((short) 3) + " " + task.compareAndSetForkJoinTaskTag((short) 3, (short) 4));
        System.out.println(pool.submit(task).get() + " " + task.getForkJoinTaskTag() + " " + pool.getAsyncMode());
        pool.shutdown();
        System.out.println(pool.awaitTermination(1, TimeUnit.MINUTES));
    }

    static void publisher() {
        SubmissionPublisher<Integer> publisher = new SubmissionPublisher<>(task -> {}, 2);
        publisher.consume(item -> {});
        for (int item = 0; item < 3; item++) {
            System.out.println(publisher.offer(item, (subscriber, dropped) -> false));
        }
        System.out.println(publisher.getSubscribers().size() + " " + publisher.estimateMinimumDemand());
        publisher.closeExceptionally(new IllegalStateException("over"));
        System.out.println(publisher.getClosedException());
    }

    static void blockers() throws InterruptedException {
        Thread parker = new Thread(() -> LockSupport.park("door"));
        parker.start();
        while (LockSupport.getBlocker(parker) == null) {
            Thread.sleep(1);
        }
        System.out.println(LockSupport.getBlocker(parker));
        LockSupport.unpark(parker);
        parker.join();
        LockSupport.setCurrentBlocker("named");
        System.out.println(LockSupport.getBlocker(parker) + " " + LockSupport.getBlocker(Thread.currentThread()));
    }

    public static void main(String[] args) throws Exception {
        tieredPhasers();
        bulkOperations();
        forkJoin();
        publisher();
        blockers();

        CompletionStage<Integer> minimal = CompletableFuture.completedStage(1).thenApply(n -> n + 1);
        System.out.println(minimal.toCompletableFuture().join());
        try {
            ((CompletableFuture<Integer>) minimal).join();
        } catch (UnsupportedOperationException e) {
            System.out.println("only a stage");
        }

        CopyOnWriteArrayList<Integer> list = new CopyOnWriteArrayList<>(List.of(1, 3, 2, 1));
        List<Integer> middle = list.subList(1, 3);
        middle.sort(null);
        middle.add(7);
        System.out.println(middle + " " + list + " " + list.indexOf(1, 1) + " " + list.lastIndexOf(1, 3));

        StampedLock lock = new StampedLock();
        System.out.println(StampedLock.isLockStamp(lock.readLock()) + " " + lock.tryUnlockWrite() + " " + lock.tryUnlockRead());
        System.out.println(TimeUnit.of(ChronoUnit.HOURS) + " " + TimeUnit.MILLISECONDS.convert(Duration.ofNanos(-1_500_000)));
    }
}
