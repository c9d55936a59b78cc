package java.util.concurrent.locks;

import java.io.Serializable;
import java.util.Collection;
import java.util.Date;
import java.util.concurrent.TimeUnit;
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

    /** The threads of the queue that want a share. */
    private final Line<Thread> sharers = new Line<>();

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
        retryUninterruptibly(false, argument);
    }

    public final void acquireInterruptibly(int argument) throws InterruptedException {
        retry(false, argument, Vm.FOREVER, true);
    }

    public final boolean tryAcquireNanos(int argument, long nanos) throws InterruptedException {
        return retry(false, argument, Math.max(0, nanos), true);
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
        retryUninterruptibly(true, argument);
    }

    public final void acquireSharedInterruptibly(int argument) throws InterruptedException {
        retry(true, argument, Vm.FOREVER, true);
    }

    public final boolean tryAcquireSharedNanos(int argument, long nanos)
            throws InterruptedException {
        return retry(true, argument, Math.max(0, nanos), true);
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

    private boolean attempt(boolean shared, int argument) {
        return shared ? tryAcquireShared(argument) >= 0 : tryAcquire(argument);
    }

    private void retryUninterruptibly(boolean shared, int argument) {
        try {
            retry(shared, argument, Vm.FOREVER, false);
        } catch (InterruptedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    private boolean retry(boolean shared, int argument, long nanos, boolean interruptible)
            throws InterruptedException {
        if (interruptible) {
            Waits.checkInterrupt();
        }
        if (attempt(shared, argument)) {
            return true;
        }
        if (nanos == 0) {
            return false;
        }
        synchronized (gate) {
            enqueue(Thread.currentThread());
            if (shared) {
                sharers.add(Thread.currentThread());
            }
        }
        return retryInQueue(shared, argument, nanos, interruptible);
    }

    private void enqueue(Thread thread) {
        worthRetrying |= queue.isEmpty();
        queue.add(thread);
    }

    private boolean retryInQueue(boolean shared, int argument, long nanos, boolean interruptible)
            throws InterruptedException {
        Thread thread = Thread.currentThread();
        boolean acquired = false;
        try {
            while (!acquired) {
                synchronized (gate) {
                    while (!mayRetry(thread)) {
                        if (nanos == 0) {
                            return false;
                        }
                        nanos = awaitRelease(thread, nanos, interruptible);
                    }
                    worthRetrying = false;
                }
                acquired = attempt(shared, argument);
            }
            return true;
        } finally {
            leave(thread, acquired);
        }
    }

    private boolean mayRetry(Thread thread) {
        return queue.first() == thread && worthRetrying;
    }

    private long awaitRelease(Thread thread, long nanos, boolean interruptible) throws InterruptedException {
        if (!interruptible) {
            gate.awaitUninterruptibly();
            return nanos;
        }
        try {
            nanos = gate.await(nanos);
        } catch (InterruptedException interrupt) {
            Waits.throwUnlessOvertaken(interrupt, mayRetry(thread));
            return nanos;
        }
        Waits.mayNoticeInterrupt();
        return nanos;
    }

    /** The next thread tries if this one gives up, or if both want a share. Otherwise it takes a release to wake it. */
    private void leave(Thread thread, boolean acquired) {
        synchronized (gate) {
            boolean wasFirst = queue.first() == thread;
            queue.remove(thread);
            boolean passesShare = sharers.remove(thread) && queue.first() == sharers.first();
            if (wasFirst && (!acquired || passesShare || worthRetrying)) {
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
                    transfer(waiters.first());
                }
            }
        }

        @Override
        public final void signalAll() {
            checkHeld();
            synchronized (gate) {
                while (!waiters.isEmpty()) {
                    transfer(waiters.first());
                }
            }
        }

        /** Moves a thread to the synchroniser's queue, and returns false if it has been moved already. */
        private boolean transfer(Thread waiter) {
            boolean wasWaiting = waiters.remove(waiter);
            if (wasWaiting) {
                enqueue(waiter);
                gate.notifyAll();
            }
            return wasWaiting;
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
                        if (transfer(thread)) {
                            throw interrupt;
                        }
                        Vm.interrupt(thread);
                    }
                    return transfer(thread) ? 0 : Math.max(nanos, 1);
                }
            } finally {
                Waits.mayUsePermit();
                retryInQueue(false, saved, Vm.FOREVER, false);
            }
        }
    }
}
