// An exclusive synchroniser with a condition, and a shared one, built on AbstractQueuedSynchronizer.
import java.util.concurrent.locks.*;

public class CanalLock {
    /** Its state is the number of the boat inside, or 0. */
    static final class Chamber extends AbstractQueuedSynchronizer {
        final Condition boatHasLeft = new ConditionObject();

        protected boolean tryAcquire(int boat) {
            boolean entered = compareAndSetState(0, boat);
            if (entered) setExclusiveOwnerThread(Thread.currentThread());
            return entered;
        }

        protected boolean tryRelease(int boat) {
            setExclusiveOwnerThread(null);
            return compareAndSetState(boat, 0);
        }

        protected boolean isHeldExclusively() {
            return Thread.currentThread().equals(getExclusiveOwnerThread());
        }

        int boatInside() {
            return getState();
        }
    }

    static int passages;

    public static void main(String[] args) throws Exception {
        // Its state is the depth of the water, and a boat asks for its draught.
        var canal = new AbstractQueuedSynchronizer() {
            protected int tryAcquireShared(int draught) {
                return getState() - draught;
            }

            protected boolean tryReleaseShared(int rise) {
                setState(getState() + rise);
                return true;
            }
        };
        Chamber chamber = new Chamber();
        for (int number = 1; number <= 3; number++) {
            final int boat = number;
            new Thread(() -> {
                canal.acquireShared(boat);
                for (int trip = 0; trip < 2; trip++) {
                    chamber.acquire(boat);
                    while (passages % 3 != boat - 1) chamber.boatHasLeft.awaitUninterruptibly();
                    System.out.println((char) ('a' + passages++) + ": boat " + chamber.boatInside());
                    chamber.boatHasLeft.signalAll();
                    chamber.release(boat);
                }
            }).start();
        }
        System.out.println(canal.tryAcquireSharedNanos(1, 1_000_000));
        canal.releaseShared(10);
    }
}
