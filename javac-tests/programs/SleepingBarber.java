// A classic of operating-system courses, with a fair lock, conditions and a blocking deque.
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

public class SleepingBarber {
    static final ReentrantLock shop = new ReentrantLock(true);
    static final Condition called = shop.newCondition();
    static final BlockingDeque<Integer> chairs = new LinkedBlockingDeque<>(3);

    static int waiting() {
        shop.lock();
        try {
            return shop.getWaitQueueLength(called);
        } finally {
            shop.unlock();
        }
    }

    public static void main(String[] args) throws Exception {
        for (int i = 1; i <= 5; i++) {
            int id = i;
            Thread customer =
                    new Thread(
                            () -> {
                                shop.lock();
                                try {
                                    if (!chairs.offerLast(id)) {
                                        System.out.println(id + " leaves");
                                        return;
                                    }
                                    called.await();
                                    System.out.println(
                                            id + " gets a haircut, chair of " + chairs.takeFirst());
                                } catch (InterruptedException e) {
                                    throw new AssertionError(e);
                                } finally {
                                    shop.unlock();
                                }
                            });
            customer.start();
            while (customer.isAlive() && waiting() < id) Thread.sleep(1);
        }
        shop.lock();
        System.out.println("barber wakes: " + chairs + " " + chairs.remainingCapacity());
        called.signalAll();
        System.out.println(shop.getQueueLength());
        shop.unlock();
    }
}
