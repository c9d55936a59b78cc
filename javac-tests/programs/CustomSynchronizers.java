// A mutex with a condition and a one-shot latch, built on AbstractQueuedSynchronizer.
import java.util.concurrent.locks.*;

public class CustomSynchronizers {
    static final class Mutex extends AbstractQueuedSynchronizer {
        protected boolean tryAcquire(int n) {
            if (!compareAndSetState(0, 1)) return false;
            setExclusiveOwnerThread(Thread.currentThread());
            return true;
        }

        protected boolean tryRelease(int n) {
            setExclusiveOwnerThread(null);
            setState(0);
            return true;
        }

        protected boolean isHeldExclusively() {
            return getExclusiveOwnerThread() == Thread.currentThread();
        }

        Condition newCondition() {
            return new ConditionObject();
        }
    }

    static int turn;

    public static void main(String[] args) throws Exception {
        var latch =
                new AbstractQueuedSynchronizer() {
                    protected int tryAcquireShared(int n) {
                        return getState() == 1 ? 1 : -1;
                    }

                    protected boolean tryReleaseShared(int n) {
                        setState(1);
                        return true;
                    }
                };
        Mutex mutex = new Mutex();
        Condition changed = mutex.newCondition();
        for (int id = 0; id < 3; id++) {
            final int me = id;
            new Thread(
                            () -> {
                                latch.acquireShared(0);
                                for (int round = 0; round < 2; round++) {
                                    mutex.acquire(1);
                                    while (turn % 3 != me) changed.awaitUninterruptibly();
                                    System.out.println((char) ('A' + me) + "" + turn++);
                                    changed.signalAll();
                                    mutex.release(1);
                                }
                            })
                    .start();
        }
        System.out.println(latch.tryAcquireSharedNanos(0, 1_000_000));
        latch.releaseShared(0);
    }
}
