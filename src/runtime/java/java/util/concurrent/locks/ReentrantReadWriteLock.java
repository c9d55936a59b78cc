package java.util.concurrent.locks;

import java.io.Serializable;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import jtvm.lang.Vm;
import jtvm.sync.MutexCondition;
import jtvm.sync.ReadWriteMutex;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;
import jtvm.vm.OwnedLock;

/** A re-entrant lock with one writer or many readers. */
@Concurrent
@OwnedLock
public class ReentrantReadWriteLock implements ReadWriteLock, Serializable {
    private final ReadWriteMutex mutex;
    private final ReadLock readLock;
    private final WriteLock writeLock;

    public ReentrantReadWriteLock() {
        this(false);
    }

    public ReentrantReadWriteLock(boolean fair) {
        mutex = new ReadWriteMutex(this, fair);
        readLock = new ReadLock(this);
        writeLock = new WriteLock(this);
    }

    @Override
    public ReadLock readLock() {
        return readLock;
    }

    @Override
    public WriteLock writeLock() {
        return writeLock;
    }

    public int getReadLockCount() {
        return mutex.readCount();
    }

    public int getReadHoldCount() {
        return mutex.readHoldCount();
    }

    public int getWriteHoldCount() {
        return mutex.holdCount();
    }

    public boolean isWriteLocked() {
        return mutex.owner() != null;
    }

    public boolean isWriteLockedByCurrentThread() {
        return mutex.holdCount() > 0;
    }

    public final boolean isFair() {
        return mutex.fair;
    }

    protected Thread getOwner() {
        return mutex.owner();
    }

    protected Collection<Thread> getQueuedThreads() {
        return mutex.queued();
    }

    public final boolean hasQueuedThreads() {
        return getQueueLength() > 0;
    }

    public final boolean hasQueuedThread(Thread thread) {
        return mutex.queued().contains(Objects.requireNonNull(thread));
    }

    public final int getQueueLength() {
        return mutex.queued().size();
    }

    public boolean hasWaiters(Condition condition) {
        return mutex.waiterCount(condition) > 0;
    }

    public int getWaitQueueLength(Condition condition) {
        return mutex.waiterCount(condition);
    }

    protected Collection<Thread> getWaitingThreads(Condition condition) {
        return mutex.waiters(condition);
    }

    protected Collection<Thread> getQueuedReaderThreads() {
        return mutex.queued(false);
    }

    protected Collection<Thread> getQueuedWriterThreads() {
        return mutex.queued(true);
    }

    @Override
    public String toString() {
        return super.toString()
                + "[Write locks = "
                + mutex.writeCount()
                + ", Read locks = "
                + mutex.readCount()
                + "]";
    }

    /** The shared side. */
    public static class ReadLock implements Lock, Serializable {
        private final ReadWriteMutex mutex;

        protected ReadLock(ReentrantReadWriteLock lock) {
            mutex = lock.mutex;
        }

        @Override
        public void lock() {
            mutex.take(ReadWriteMutex.READ);
        }

        @Override
        public void lockInterruptibly() throws InterruptedException {
            mutex.take(ReadWriteMutex.READ, Vm.FOREVER);
        }

        @Override
        public boolean tryLock() {
            return mutex.barge(ReadWriteMutex.READ);
        }

        @Override
        public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
            return mutex.take(ReadWriteMutex.READ, Waits.nanos(timeout, unit));
        }

        @Override
        public void unlock() {
            mutex.unlockRead();
        }

        @Override
        public Condition newCondition() {
            throw new UnsupportedOperationException();
        }

        @Override
        public String toString() {
            return super.toString() + "[Read locks = " + mutex.readCount() + "]";
        }
    }

    /** The exclusive side. */
    public static class WriteLock implements Lock, Serializable {
        private final ReadWriteMutex mutex;

        protected WriteLock(ReentrantReadWriteLock lock) {
            mutex = lock.mutex;
        }

        @Override
        public void lock() {
            mutex.take(1);
        }

        @Override
        public void lockInterruptibly() throws InterruptedException {
            mutex.take(1, Vm.FOREVER);
        }

        @Override
        public boolean tryLock() {
            return mutex.barge(1);
        }

        @Override
        public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
            return mutex.take(1, Waits.nanos(timeout, unit));
        }

        @Override
        public void unlock() {
            mutex.unlock();
        }

        @Override
        public Condition newCondition() {
            return new MutexCondition(mutex);
        }

        public boolean isHeldByCurrentThread() {
            return mutex.holdCount() > 0;
        }

        public int getHoldCount() {
            return mutex.holdCount();
        }

        @Override
        public String toString() {
            return super.toString() + mutex.describe();
        }
    }
}
