package java.util.concurrent.locks;

import java.util.List;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Line;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** The threads that wait for a user's synchroniser, of which the first may retry, and those in its conditions. */
@Concurrent
abstract class AcquireQueue {
    private final Gate gate;
    private final Line<Thread> queue = new Line<>();

    /** The threads of the queue that want a share. */
    private final Line<Thread> sharers = new Line<>();

    /** Whether something was released since the first thread of the queue last tried. */
    private boolean worthRetrying;

    private boolean hasContended;

    AcquireQueue(Gate gate) {
        this.gate = gate;
    }

    abstract boolean attempt(boolean shared, long argument);

    abstract boolean isHeld();

    abstract long state();

    abstract boolean release(long argument);

    /** Lets the first thread retry if something was released, and returns whether it was. */
    final boolean wakeIf(boolean released) {
        if (released) {
            synchronized (gate) {
                wakeFirst();
            }
        }
        return released;
    }

    final List<Thread> threads() {
        synchronized (gate) {
            return queue.toList();
        }
    }

    final List<Thread> threads(boolean shared) {
        synchronized (gate) {
            List<Thread> threads = queue.toList();
            threads.removeIf(thread -> sharers.count(thread) > 0 != shared);
            return threads;
        }
    }

    final Thread first() {
        synchronized (gate) {
            return queue.first();
        }
    }

    final boolean hasContended() {
        synchronized (gate) {
            return hasContended;
        }
    }

    final String describe() {
        return "[State = " + state() + ", " + (first() == null ? "" : "non") + "empty queue]";
    }

    final void retryUninterruptibly(boolean shared, long argument) {
        try {
            retry(shared, argument, Vm.FOREVER, false);
        } catch (InterruptedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    final boolean retry(boolean shared, long argument, long nanos, boolean interruptible)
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
        hasContended = true;
        queue.add(thread);
    }

    private boolean retryInQueue(boolean shared, long argument, long nanos, boolean interruptible)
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

    private void wakeFirst() {
        worthRetrying = true;
        gate.notifyAll();
    }

    /** The threads that wait in one condition. */
    final class Waiters {
        private final Line<Thread> waiters = new Line<>();

        List<Thread> threads() {
            checkHeld();
            synchronized (gate) {
                return waiters.toList();
            }
        }

        void signal(boolean all) {
            checkHeld();
            synchronized (gate) {
                boolean more = true;
                while (more) {
                    more = transfer(waiters.first()) && all;
                }
            }
        }

        void awaitUninterruptibly() {
            try {
                await(Vm.FOREVER, false);
            } catch (InterruptedException impossible) {
                throw new AssertionError(impossible);
            }
        }

        /** Returns the time left, which is positive if a timed wait was signalled. */
        long await(long nanos, boolean interruptible) throws InterruptedException {
            if (interruptible) {
                Waits.checkInterrupt();
            }
            checkHeld();
            Thread thread = Thread.currentThread();
            synchronized (gate) {
                waiters.add(thread);
            }
            long saved = state();
            if (!release(saved)) {
                synchronized (gate) {
                    waiters.remove(thread);
                }
                throw new IllegalMonitorStateException();
            }
            try {
                return awaitTransfer(thread, nanos, interruptible);
            } finally {
                Waits.mayUsePermit();
                retryInQueue(false, saved, Vm.FOREVER, false);
            }
        }

        private long awaitTransfer(Thread thread, long nanos, boolean interruptible) throws InterruptedException {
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
        }

        /** Moves a thread to the synchroniser's queue, and returns false if it is not waiting here. */
        private boolean transfer(Thread waiter) {
            boolean wasWaiting = waiters.remove(waiter);
            if (wasWaiting) {
                enqueue(waiter);
                gate.notifyAll();
            }
            return wasWaiting;
        }

        private void checkHeld() {
            if (!isHeld()) {
                throw new IllegalMonitorStateException();
            }
        }
    }
}
