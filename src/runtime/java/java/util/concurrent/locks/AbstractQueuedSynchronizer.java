package java.util.concurrent.locks;

import java.io.Serializable;
import java.util.Collection;
import java.util.Date;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import jtvm.lang.Vm;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** The base of users' synchronisers: a volatile int for a state, and a queue whose first thread may retry. */
@Concurrent
public abstract class AbstractQueuedSynchronizer extends AbstractOwnableSynchronizer {
    private volatile int state;

    private final AcquireQueue queue =
            new AcquireQueue(gate) {
                @Override
                boolean attempt(boolean shared, long argument) {
                    return shared ? tryAcquireShared((int) argument) >= 0 : tryAcquire((int) argument);
                }

                @Override
                boolean isHeld() {
                    return isHeldExclusively();
                }

                @Override
                long state() {
                    return getState();
                }

                @Override
                boolean release(long argument) {
                    return wakeIf(tryRelease((int) argument));
                }
            };

    protected AbstractQueuedSynchronizer() {}

    protected final int getState() {
        return state;
    }

    protected final void setState(int value) {
        state = value;
    }

    protected final boolean compareAndSetState(int expected, int value) {
        return Vm.compareAndSet(this.state, expected, value);
    }

    protected boolean tryAcquire(int argument) {
        throw new UnsupportedOperationException();
    }

    protected boolean tryRelease(int argument) {
        throw new UnsupportedOperationException();
    }

    protected int tryAcquireShared(int argument) {
        throw new UnsupportedOperationException();
    }

    protected boolean tryReleaseShared(int argument) {
        throw new UnsupportedOperationException();
    }

    protected boolean isHeldExclusively() {
        throw new UnsupportedOperationException();
    }

    public final void acquire(int argument) {
        queue.retryUninterruptibly(false, argument);
    }

    public final void acquireInterruptibly(int argument) throws InterruptedException {
        queue.retry(false, argument, Vm.FOREVER, true);
    }

    public final boolean tryAcquireNanos(int argument, long nanos) throws InterruptedException {
        return queue.retry(false, argument, Math.max(0, nanos), true);
    }

    public final boolean release(int argument) {
        return queue.wakeIf(tryRelease(argument));
    }

    public final void acquireShared(int argument) {
        queue.retryUninterruptibly(true, argument);
    }

    public final void acquireSharedInterruptibly(int argument) throws InterruptedException {
        queue.retry(true, argument, Vm.FOREVER, true);
    }

    public final boolean tryAcquireSharedNanos(int argument, long nanos) throws InterruptedException {
        return queue.retry(true, argument, Math.max(0, nanos), true);
    }

    public final boolean releaseShared(int argument) {
        return queue.wakeIf(tryReleaseShared(argument));
    }

    public final Collection<Thread> getQueuedThreads() {
        return queue.threads();
    }

    public final Collection<Thread> getExclusiveQueuedThreads() {
        return queue.threads(false);
    }

    public final Collection<Thread> getSharedQueuedThreads() {
        return queue.threads(true);
    }

    public final boolean hasQueuedThreads() {
        return queue.first() != null;
    }

    public final boolean hasContended() {
        return queue.hasContended();
    }

    public final int getQueueLength() {
        return queue.threads().size();
    }

    public final boolean isQueued(Thread thread) {
        return queue.threads().contains(Objects.requireNonNull(thread));
    }

    public final Thread getFirstQueuedThread() {
        return queue.first();
    }

    public final boolean hasQueuedPredecessors() {
        Thread first = queue.first();
        return first != null && first != Thread.currentThread();
    }

    public final boolean owns(ConditionObject condition) {
        return condition.synchronizer() == this;
    }

    public final boolean hasWaiters(ConditionObject condition) {
        return getWaitQueueLength(condition) > 0;
    }

    public final int getWaitQueueLength(ConditionObject condition) {
        return getWaitingThreads(condition).size();
    }

    public final Collection<Thread> getWaitingThreads(ConditionObject condition) {
        if (!owns(condition)) {
            throw new IllegalArgumentException("Not owner");
        }
        return condition.getWaitingThreads();
    }

    @Override
    public String toString() {
        return super.toString() + queue.describe();
    }

    /** A condition of a synchroniser that is held exclusively. */
    public class ConditionObject implements Condition, Serializable {
        private final AcquireQueue.Waiters waiters = queue.new Waiters();

        public ConditionObject() {}

        @Override
        public final void await() throws InterruptedException {
            waiters.await(Vm.FOREVER, true);
        }

        @Override
        public final long awaitNanos(long nanos) throws InterruptedException {
            long left = waiters.await(Math.max(0, nanos), true);
            // One nanosecond stands for a signal that came as the time ran out.
            return left == 1 ? 0 : left;
        }

        @Override
        public final boolean await(long timeout, TimeUnit unit) throws InterruptedException {
            return waiters.await(Waits.nanos(timeout, unit), true) > 0;
        }

        @Override
        public final boolean awaitUntil(Date deadline) throws InterruptedException {
            return await(deadline.getTime() - System.currentTimeMillis(), TimeUnit.MILLISECONDS);
        }

        @Override
        public final void awaitUninterruptibly() {
            waiters.awaitUninterruptibly();
        }

        @Override
        public final void signal() {
            waiters.signal(false);
        }

        @Override
        public final void signalAll() {
            waiters.signal(true);
        }

        protected final boolean hasWaiters() {
            return getWaitQueueLength() > 0;
        }

        protected final int getWaitQueueLength() {
            return waiters.threads().size();
        }

        protected final Collection<Thread> getWaitingThreads() {
            return waiters.threads();
        }

        private Object synchronizer() {
            return AbstractQueuedSynchronizer.this;
        }
    }
}
