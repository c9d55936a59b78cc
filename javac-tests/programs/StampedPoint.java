// Optimistic reads, lock conversion and downgrading.
import java.util.concurrent.locks.*;

public class StampedPoint {
    private double x, y;
    private final StampedLock sl = new StampedLock();

    void move(double dx, double dy) {
        long stamp = sl.writeLock();
        try {
            x += dx;
            y += dy;
        } finally {
            sl.unlockWrite(stamp);
        }
    }

    double skew() {
        long stamp = sl.tryOptimisticRead();
        double a = x, b = y;
        if (!sl.validate(stamp)) {
            stamp = sl.readLock();
            try {
                a = x;
                b = y;
            } finally {
                sl.unlockRead(stamp);
            }
        }
        return 4 * a - 3 * b;
    }

    public static void main(String[] args) throws Exception {
        StampedPoint p = new StampedPoint();
        Thread mover =
                new Thread(
                        () -> {
                            for (int i = 0; i < 50; i++) p.move(3, 4);
                        });
        mover.start();
        double worst = 0;
        for (int i = 0; i < 50; i++) worst = Math.max(worst, Math.abs(p.skew()));
        mover.join();
        System.out.println(worst + " " + Math.hypot(p.x, p.y));
        long stamp = p.sl.tryConvertToWriteLock(p.sl.readLock());
        System.out.println(
                p.sl.isWriteLocked() + " " + p.sl.tryOptimisticRead() + " " + p.sl.tryReadLock());
        p.sl.unlock(stamp);
        ReentrantReadWriteLock rw = new ReentrantReadWriteLock(true);
        rw.writeLock().lock();
        rw.readLock().lock();
        rw.writeLock().unlock();
        System.out.println(rw.writeLock().tryLock() + " " + rw.getReadHoldCount());
        rw.readLock().unlock();
        try {
            rw.readLock().unlock();
        } catch (IllegalMonitorStateException e) {
            System.out.println(e.getMessage());
        }
    }
}
