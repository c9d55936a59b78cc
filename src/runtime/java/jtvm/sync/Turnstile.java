package jtvm.sync;

import java.util.List;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/**
 * Where threads wait to take something: the common part of the locks and the semaphore.
 *
 * <p>A newcomer may go ahead of the queue, unless {@link #mustQueue} says otherwise. Within the queue only the first
 * thread tries, so one that asks for much keeps those behind it waiting.
 */
@Concurrent
public abstract class Turnstile {
    public final Gate gate;
    public final boolean fair;

    private final Line<Thread> queue = new Line<>();

    /** Whether the program has been told of a thread in the queue. */
    protected boolean wasInspected;

    protected Turnstile(Object subject, boolean fair) {
        gate = new Gate(subject);
        this.fair = fair;
    }

    /** Takes what the request stands for if that is possible now. The gate is held. */
    protected abstract boolean tryTake(Thread thread, int request);

    /** Whether a newcomer must let those go first that already wait. The gate is held. */
    protected boolean mustQueue(Thread thread, int request) {
        return fair;
    }

    /** Notes that a thread joins the queue, or leaves it. The gate is held. */
    protected void noteWaiter(Thread thread, int request, boolean waits) {}

    protected final Thread firstWaiter() {
        return queue.first();
    }

    /** Whether any one waiter can use all that becomes free, so that the others need not wake, nor keep their order. */
    protected boolean anyWaiterWillDo() {
        return false;
    }

    /** Takes without waiting, even ahead of the queue. */
    public final boolean barge(int request) {
        synchronized (gate) {
            return tryTake(Thread.currentThread(), request);
        }
    }

    public final void take(int request) {
        Thread thread = Thread.currentThread();
        synchronized (gate) {
            if (tryAsNewcomer(thread, request)) {
                return;
            }
            join(thread, request);
            awaitTurn(thread, request);
        }
    }

    public final boolean take(int request, long nanos) throws InterruptedException {
        Thread thread = Thread.currentThread();
        boolean mayMiss = Waits.mayMissInterrupt();
        synchronized (gate) {
            Waits.checkInterrupt(mayMiss);
            if (tryAsNewcomer(thread, request)) {
                return true;
            }
            if (nanos == 0) {
                return false;
            }
            join(thread, request);
            try {
                return awaitTurn(thread, request, nanos);
            } catch (InterruptedException interrupt) {
                Waits.throwUnlessOvertaken(interrupt, true);
                if (tryAsWaiter(thread, request)) {
                    return true;
                }
                Vm.clearInterrupt();
                throw interrupt;
            } finally {
                leave(thread, request);
            }
        }
    }

    public final List<Thread> queued() {
        synchronized (gate) {
            wasInspected |= !queue.isEmpty();
            return queue.toList();
        }
    }

    protected final void wake() {
        if (queue.isEmpty()) {
            return;
        }
        if (anyWaiterWillDo()) {
            gate.notify();
        } else {
            gate.notifyAll();
        }
    }

    final void join(Thread thread, int request) {
        queue.add(thread);
        noteWaiter(thread, request, true);
    }

    /** Waits in the queue, which the thread has joined. The gate is held. */
    final void awaitTurn(Thread thread, int request) {
        while (!tryAsWaiter(thread, request)) {
            gate.awaitUninterruptibly();
        }
        leave(thread, request);
    }

    private boolean awaitTurn(Thread thread, int request, long nanos) throws InterruptedException {
        do {
            nanos = gate.await(nanos);
            Waits.mayNoticeInterrupt();
            if (tryAsWaiter(thread, request)) {
                return true;
            }
        } while (nanos != 0);
        return false;
    }

    private boolean tryAsNewcomer(Thread thread, int request) {
        return (queue.isEmpty() || !mustQueue(thread, request)) && tryTake(thread, request);
    }

    private boolean tryAsWaiter(Thread thread, int request) {
        return (queue.first() == thread || anyWaiterWillDo()) && tryTake(thread, request);
    }

    private void leave(Thread thread, int request) {
        boolean wasFirst = queue.first() == thread;
        queue.remove(thread);
        noteWaiter(thread, request, false);
        // A waiter that gives up may have had the one notification, which it passes on.
        if (anyWaiterWillDo() ? gate.owner == null : wasFirst) {
            wake();
        }
    }
}
