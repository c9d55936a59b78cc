// Optimistic reads, lock conversion and downgrading.
import java.util.concurrent.locks.*;

public class TideGauge {
    private final StampedLock guard = new StampedLock();
    // Every reading adds 2.5 to the sum, so a reader can tell if it has seen half of an update.
    private int readings;
    private double sum;

    void record() {
        long ticket = guard.writeLock();
        readings++;
        sum += 2.5;
        guard.unlockWrite(ticket);
    }

    boolean isConsistent() {
        for (int attempt = 0; attempt < 2; attempt++) {
            long ticket = guard.tryOptimisticRead();
            boolean seen = sum == 2.5 * readings;
            if (guard.validate(ticket)) return seen;
        }
        long ticket = guard.readLock();
        boolean seen = sum == 2.5 * readings;
        guard.unlockRead(ticket);
        return seen;
    }

    public static void main(String[] args) throws Exception {
        TideGauge gauge = new TideGauge();
        Thread sensor = new Thread(() -> {
            for (int i = 0; i < 50; i++) gauge.record();
        });
        sensor.start();
        int torn = 0;
        for (int i = 0; i < 50; i++) if (!gauge.isConsistent()) torn++;
        sensor.join();
        System.out.println(torn + " torn, " + Math.hypot(gauge.readings * 6, gauge.sum));

        StampedLock guard = gauge.guard;
        long ticket = guard.tryConvertToWriteLock(guard.readLock());
        System.out.println(guard.isWriteLocked() + " " + guard.tryOptimisticRead() + " " + guard.tryReadLock());
        guard.unlock(ticket);

        ReentrantReadWriteLock logbook = new ReentrantReadWriteLock(true);
        logbook.writeLock().lock();
        logbook.readLock().lock();
        logbook.writeLock().unlock();
        System.out.println(logbook.writeLock().tryLock() + " " + logbook.getReadHoldCount());
        logbook.readLock().unlock();
        try {
            logbook.readLock().unlock();
        } catch (IllegalMonitorStateException e) {
            System.out.println(e.getMessage());
        }
    }
}
