// Spin locks in the manner of a multiprocessor course: test-and-set, ticket and CLH.
import java.util.*;
import java.util.concurrent.atomic.*;

public class QueueLocks {
    interface SpinLock {
        void lock();

        void unlock();
    }

    static class TASLock implements SpinLock {
        AtomicBoolean state = new AtomicBoolean(false);

        public void lock() {
            while (state.getAndSet(true)) {
                Thread.yield();
            }
        }

        public void unlock() {
            state.set(false);
        }
    }

    static class TicketLock implements SpinLock {
        final AtomicLong next = new AtomicLong();
        volatile long serving;

        public void lock() {
            long mine = next.getAndIncrement();
            while (serving != mine) Thread.yield();
        }

        public void unlock() {
            serving++;
        }
    }

    static class CLHLock implements SpinLock {
        class QNode {
            volatile boolean locked;
        }

        AtomicReference<QNode> tail = new AtomicReference<>(new QNode());
        ThreadLocal<QNode> myPred = new ThreadLocal<>(),
                myNode =
                        new ThreadLocal<QNode>() {
                            protected QNode initialValue() {
                                return new QNode();
                            }
                        };

        public void lock() {
            QNode node = myNode.get();
            node.locked = true;
            QNode pred = tail.getAndSet(node);
            myPred.set(pred);
            while (pred.locked) Thread.yield();
        }

        public void unlock() {
            myNode.get().locked = false;
            myNode.set(myPred.get());
        }
    }

    static int counter;

    public static void main(String[] args) throws Exception {
        for (SpinLock lock : Arrays.asList(new TASLock(), new TicketLock(), new CLHLock())) {
            counter = 0;
            List<Thread> threads = new Vector<>();
            for (int i = 0; i < 3; i++)
                threads.add(
                        new Thread() {
                            {
                                start();
                            }

                            public void run() {
                                for (int j = 0; j < 100; j++) {
                                    lock.lock();
                                    try {
                                        counter++;
                                    } finally {
                                        lock.unlock();
                                    }
                                }
                            }
                        });
            for (Thread t : threads) t.join();
            System.out.println(lock.getClass().getSimpleName() + " " + counter);
        }
    }
}
