package java.util.concurrent.locks;

import java.io.Serializable;
import java.util.Collection;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import jtvm.lang.Vm;
import jtvm.sync.Line;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** The base of users' synchronisers: a volatile state, and a queue whose first thread may retry. */
@Concurrent
public abstract class AbstractQueuedSynchronizer extends AbstractOwnableSynchronizer {
    private volatile int state;
    private final Line<Thread> queue = new Line<>();

    /** Whether something was released since the first thread of the queue last tried. */
    private boolean worthRetrying;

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
        retryUninterruptibly(() -> tryAcquire(argument));
    }

    public final void acquireInterruptibly(int argument) throws InterruptedException {
        retry(() -> tryAcquire(argument), Vm.FOREVER, true);
    }

    public final boolean tryAcquireNanos(int argument, long nanos) throws InterruptedException {
        return retry(() -> tryAcquire(argument), Math.max(0, nanos), true);
    }

    public final boolean release(int argument) {
        boolean released = tryRelease(argument);
        if (released) {
            synchronized (gate) {
                wakeFirst();
            }
        }
        return released;
    }

    public final void acquireShared(int argument) {
        retryUninterruptibly(() -> tryAcquireShared(argument) >= 0);
    }

    public final void acquireSharedInterruptibly(int argument) throws InterruptedException {
        retry(() -> tryAcquireShared(argument) >= 0, Vm.FOREVER, true);
    }

    public final boolean tryAcquireSharedNanos(int argument, long nanos)
            throws InterruptedException {
        return retry(() -> tryAcquireShared(argument) >= 0, Math.max(0, nanos), true);
    }

    public final boolean releaseShared(int argument) {
        boolean released = tryReleaseShared(argument);
        if (released) {
            synchronized (gate) {
                wakeFirst();
            }
        }
        return released;
    }

    public final Collection<Thread> getQueuedThreads() {
        synchronized (gate) {
            return queue.toList();
        }
    }

    public final boolean hasQueuedThreads() {
        return getQueueLength() > 0;
    }

    public final int getQueueLength() {
        return getQueuedThreads().size();
    }

    public final boolean isQueued(Thread thread) {
        return getQueuedThreads().contains(thread);
    }

    public final Thread getFirstQueuedThread() {
        synchronized (gate) {
            return queue.first();
        }
    }

    public final boolean hasQueuedPredecessors() {
        Thread first = getFirstQueuedThread();
        return first != null && first != Thread.currentThread();
    }

    public final boolean hasWaiters(ConditionObject condition) {
        return getWaitQueueLength(condition) > 0;
    }

    public final int getWaitQueueLength(ConditionObject condition) {
        synchronized (gate) {
            return condition.waiters.toList().size();
        }
    }

    private void wakeFirst() {
        worthRetrying = true;
        gate.notifyAll();
    }

    private void retryUninterruptibly(BooleanSupplier attempt) {
        try {
            retry(attempt, Vm.FOREVER, false);
        } catch (InterruptedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    private boolean retry(BooleanSupplier attempt, long nanos, boolean interruptible)
            throws InterruptedException {
        if (interruptible) {
            Waits.checkInterrupt();
        }
        if (attempt.getAsBoolean()) {
            return true;
        }
        Thread thread = Thread.currentThread();
        synchronized (gate) {
            worthRetrying |= queue.isEmpty();
            queue.add(thread);
        }
        try {
            do {
                synchronized (gate) {
                    while (queue.first() != thread || !worthRetrying) {
                        if (nanos == 0) {
                            return false;
                        }
                        nanos = Vm.await(gate, nanos, interruptible);
                    }
                    worthRetrying = false;
                }
            } while (!attempt.getAsBoolean());
            return true;
        } finally {
            synchronized (gate) {
                queue.remove(thread);
                wakeFirst();
            }
        }
    }

    /** A condition of a synchroniser that is held exclusively. */
    public class ConditionObject implements Condition, Serializable {
        private final Line<Thread> waiters = new Line<>();

        public ConditionObject() {}

        @Override
        public final void await() throws InterruptedException {
            awaitSignal(Vm.FOREVER, true);
        }

        @Override
        public final long awaitNanos(long nanos) throws InterruptedException {
            return awaitSignal(Math.max(0, nanos), true);
        }

        @Override
        public final boolean await(long timeout, TimeUnit unit) throws InterruptedException {
            return awaitNanos(unit.toNanos(timeout)) > 0;
        }

        @Override
        public final boolean awaitUntil(Date deadline) throws InterruptedException {
            return await(deadline.getTime() - System.currentTimeMillis(), TimeUnit.MILLISECONDS);
        }

        @Override
        public final void awaitUninterruptibly() {
            try {
                awaitSignal(Vm.FOREVER, false);
            } catch (InterruptedException impossible) {
                throw new AssertionError(impossible);
            }
        }

        @Override
        public final void signal() {
            checkHeld();
            synchronized (gate) {
                if (!waiters.isEmpty()) {
                    waiters.remove(waiters.first());
                }
                gate.notifyAll();
            }
        }

        @Override
        public final void signalAll() {
            checkHeld();
            synchronized (gate) {
                waiters.clear();
                gate.notifyAll();
            }
        }

        private void checkHeld() {
            if (!isHeldExclusively()) {
                throw new IllegalMonitorStateException();
            }
        }

        private long awaitSignal(long nanos, boolean interruptible) throws InterruptedException {
            if (interruptible) {
                Waits.checkInterrupt();
            }
            checkHeld();
            Thread thread = Thread.currentThread();
            synchronized (gate) {
                waiters.add(thread);
            }
            int saved = getState();
            release(saved);
            try {
                synchronized (gate) {
                    try {
                        while (waiters.count(thread) > 0 && nanos != 0) {
                            nanos = Vm.await(gate, nanos, interruptible);
                        }
                    } catch (InterruptedException interrupt) {
                        if (waiters.remove(thread)) {
                            throw interrupt;
                        }
                        thread.interrupt();
                    }
                    return waiters.remove(thread) ? 0 : Math.max(nanos, 1);
                }
            } finally {
                acquire(saved);
            }
        }
    }
}
