package java.util.concurrent.locks;

import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Turnstile;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** A read-write lock without owners, whose stamps also validate optimistic reads. */
@Concurrent
public class StampedLock implements Serializable {
    // A stamp is the version, which advances with each write hold and release, plus one of these
    // modes.
    private static final int READ = 1;
    private static final int WRITE = 2;
    private static final int MODES = 3;
    private final Holds holds = new Holds(this);
    private final Gate gate = holds.gate;

    private static final class Holds extends Turnstile {
        final Object readerEdges = new Object();
        long version = MODES + 1;
        int readers;
        boolean writing;

        Holds(StampedLock lock) {
            super(lock, false);
        }

        @Override
        protected boolean tryTake(Thread thread, int mode) {
            if (writing || mode == WRITE && readers > 0) {
                return false;
            }
            Vm.acquire(gate);
            if (mode == READ) {
                readers++;
            } else {
                Vm.acquire(readerEdges);
                writing = true;
                version += MODES + 1;
                gate.owner = thread;
            }
            return true;
        }

        boolean backs(long stamp) {
            long mode = stamp & MODES;
            return stamp - mode == version
                    && (mode == WRITE ? writing : mode != READ || readers > 0);
        }

        void release(long mode) {
            if (mode == READ) {
                Vm.release(readerEdges);
                readers--;
            } else if (mode == WRITE) {
                Vm.release(gate);
                writing = false;
                version += MODES + 1;
                gate.owner = null;
            }
            wake();
        }
    }

    public StampedLock() {}

    public long readLock() {
        holds.take(READ);
        return stamp(READ);
    }

    public long readLockInterruptibly() throws InterruptedException {
        holds.take(READ, Vm.FOREVER);
        return stamp(READ);
    }

    public long tryReadLock() {
        return holds.barge(READ) ? stamp(READ) : 0;
    }

    public long tryReadLock(long timeout, TimeUnit unit) throws InterruptedException {
        return holds.take(READ, Waits.nanos(timeout, unit)) ? stamp(READ) : 0;
    }

    public void unlockRead(long stamp) {
        unlock(isReadLockStamp(stamp) ? stamp : 0);
    }

    public static boolean isReadLockStamp(long stamp) {
        return (stamp & MODES) == READ;
    }

    public Lock asReadLock() {
        return new View(READ);
    }

    public long writeLock() {
        holds.take(WRITE);
        return stamp(WRITE);
    }

    public long writeLockInterruptibly() throws InterruptedException {
        holds.take(WRITE, Vm.FOREVER);
        return stamp(WRITE);
    }

    public long tryWriteLock() {
        return holds.barge(WRITE) ? stamp(WRITE) : 0;
    }

    public long tryWriteLock(long timeout, TimeUnit unit) throws InterruptedException {
        return holds.take(WRITE, Waits.nanos(timeout, unit)) ? stamp(WRITE) : 0;
    }

    public void unlockWrite(long stamp) {
        unlock(isWriteLockStamp(stamp) ? stamp : 0);
    }

    public static boolean isWriteLockStamp(long stamp) {
        return (stamp & MODES) == WRITE;
    }

    public Lock asWriteLock() {
        return new View(WRITE);
    }

    public void unlock(long stamp) {
        synchronized (gate) {
            if ((stamp & MODES) == 0 || !holds.backs(stamp)) {
                throw new IllegalMonitorStateException();
            }
            holds.release(stamp & MODES);
        }
    }

    public long tryOptimisticRead() {
        synchronized (gate) {
            Vm.acquire(gate);
            Vm.beginOptimisticRead(this);
            return holds.writing ? 0 : holds.version;
        }
    }

    public boolean validate(long stamp) {
        synchronized (gate) {
            Vm.validateOptimisticRead(this);
            return (stamp & ~MODES) == holds.version;
        }
    }

    public long tryConvertToWriteLock(long stamp) {
        return convert(stamp, WRITE);
    }

    public long tryConvertToReadLock(long stamp) {
        return convert(stamp, READ);
    }

    public long tryConvertToOptimisticRead(long stamp) {
        return convert(stamp, 0);
    }

    public ReadWriteLock asReadWriteLock() {
        return new ReadWriteLock() {
            @Override
            public Lock readLock() {
                return asReadLock();
            }

            @Override
            public Lock writeLock() {
                return asWriteLock();
            }
        };
    }

    public boolean isWriteLocked() {
        synchronized (gate) {
            return holds.writing;
        }
    }

    public boolean isReadLocked() {
        return getReadLockCount() > 0;
    }

    public int getReadLockCount() {
        synchronized (gate) {
            return holds.readers;
        }
    }

    public static boolean isLockStamp(long stamp) {
        return (stamp & MODES) != 0;
    }

    public static boolean isOptimisticReadStamp(long stamp) {
        return stamp != 0 && !isLockStamp(stamp);
    }

    public boolean tryUnlockRead() {
        return tryUnlock(READ);
    }

    public boolean tryUnlockWrite() {
        return tryUnlock(WRITE);
    }

    @Override
    public String toString() {
        String state;
        synchronized (gate) {
            state = holds.writing ? "Write-locked" : holds.readers == 0 ? "Unlocked" : "Read-locks:" + holds.readers;
        }
        return super.toString() + "[" + state + "]";
    }

    private boolean tryUnlock(int mode) {
        synchronized (gate) {
            boolean isHeld = holds.backs(stamp(mode));
            if (isHeld) {
                holds.release(mode);
            }
            return isHeld;
        }
    }

    private long stamp(int mode) {
        synchronized (gate) {
            return holds.version + mode;
        }
    }

    private long convert(long stamp, int mode) {
        long held = stamp & MODES;
        synchronized (gate) {
            // A conversion validates an optimistic stamp, and may begin another optimistic read.
            if (held == 0) {
                Vm.validateOptimisticRead(this);
            } else if (mode == 0) {
                Vm.beginOptimisticRead(this);
            }
            if (!holds.backs(stamp) || mode == WRITE && holds.readers > (held == READ ? 1 : 0)) {
                return 0;
            }
            if (held != mode) {
                holds.release(held);
                if (mode != 0) {
                    holds.tryTake(Thread.currentThread(), mode);
                }
            }
            return holds.version + mode;
        }
    }

    private final class View implements Lock {
        private final int mode;

        View(int mode) {
            this.mode = mode;
        }

        @Override
        public void lock() {
            holds.take(mode);
        }

        @Override
        public void lockInterruptibly() throws InterruptedException {
            holds.take(mode, Vm.FOREVER);
        }

        @Override
        public boolean tryLock() {
            return holds.barge(mode);
        }

        @Override
        public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
            return holds.take(mode, Waits.nanos(timeout, unit));
        }

        @Override
        public void unlock() {
            StampedLock.this.unlock(stamp(mode));
        }

        @Override
        public Condition newCondition() {
            throw new UnsupportedOperationException();
        }
    }
}
