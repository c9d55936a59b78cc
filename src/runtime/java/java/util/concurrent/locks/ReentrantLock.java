package java.util.concurrent.locks;

import java.io.Serializable;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import jtvm.lang.Vm;
import jtvm.sync.Mutex;
import jtvm.sync.MutexCondition;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;
import jtvm.vm.OwnedLock;

/** An exclusive lock that its holder may take again. An unlock happens before the next lock. */
@Concurrent
@OwnedLock
public class ReentrantLock implements Lock, Serializable {
    private final Mutex mutex;

    public ReentrantLock() {
        this(false);
    }

    public ReentrantLock(boolean fair) {
        mutex = new Mutex(this, fair);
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
        Vm.readLockState();
        return mutex.barge(1);
    }

    @Override
    public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
        Vm.readLockState();
        return mutex.take(1, Waits.nanos(timeout, unit));
    }

    @Override
    public void unlock() {
        Vm.beforeUnlock();
        mutex.unlock();
    }

    @Override
    public Condition newCondition() {
        return new MutexCondition(mutex);
    }

    public int getHoldCount() {
        return mutex.holdCount();
    }

    public boolean isHeldByCurrentThread() {
        return mutex.holdCount() > 0;
    }

    public boolean isLocked() {
        Vm.readLockState();
        return mutex.owner() != null;
    }

    public final boolean isFair() {
        return mutex.fair;
    }

    protected Thread getOwner() {
        Vm.readLockState();
        return mutex.owner();
    }

    protected Collection<Thread> getQueuedThreads() {
        Vm.readLockState();
        return mutex.queued();
    }

    public final boolean hasQueuedThreads() {
        return getQueueLength() > 0;
    }

    public final boolean hasQueuedThread(Thread thread) {
        Vm.readLockState();
        return mutex.queued().contains(Objects.requireNonNull(thread));
    }

    public final int getQueueLength() {
        Vm.readLockState();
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

    @Override
    public String toString() {
        Vm.readLockState();
        return super.toString() + mutex.describe();
    }
}
