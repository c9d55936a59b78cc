package jtvm.sync;

import java.util.List;
import jtvm.vm.Concurrent;

/** Where threads wait to take something: the common part of the locks and the semaphore. */
@Concurrent
public abstract class Turnstile {
    public final Gate gate;
    public final boolean fair;

    private final Line<Thread> queue = new Line<>();

    protected Turnstile(Object subject, boolean fair) {
        gate = new Gate(subject);
        this.fair = fair;
    }

    /** Takes what the request stands for if that is possible now. The gate is held. */
    protected abstract boolean tryTake(Thread thread, int request);

    /** Whether the thread must let those go first that already wait. The gate is held. */
    protected boolean mustQueue(Thread thread, int request) {
        return fair;
    }

    /** Whether any one waiter can use all that becomes free, so that the others need not wake. */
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
            join(thread);
            awaitTurn(thread, request);
        }
    }

    public final boolean take(int request, long nanos) throws InterruptedException {
        Thread thread = Thread.currentThread();
        synchronized (gate) {
            Waits.checkInterrupt();
            if (tryAsNewcomer(thread, request)) {
                return true;
            }
            if (nanos == 0) {
                return false;
            }
            join(thread);
            try {
                do {
                    nanos = gate.await(nanos);
                    if (tryAsWaiter(thread, request)) {
                        return true;
                    }
                } while (nanos != 0);
                return false;
            } finally {
                leave(thread);
            }
        }
    }

    public final List<Thread> queued() {
        synchronized (gate) {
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

    final void join(Thread thread) {
        queue.add(thread);
    }

    /** Waits in the queue, which the thread has joined. The gate is held. */
    final void awaitTurn(Thread thread, int request) {
        while (!tryAsWaiter(thread, request)) {
            gate.awaitUninterruptibly();
        }
        leave(thread);
    }

    private boolean tryAsNewcomer(Thread thread, int request) {
        return (queue.isEmpty() || !mustQueue(thread, request)) && tryTake(thread, request);
    }

    private boolean tryAsWaiter(Thread thread, int request) {
        return (queue.first() == thread || !mustQueue(thread, request)) && tryTake(thread, request);
    }

    private void leave(Thread thread) {
        boolean wasFirst = queue.first() == thread;
        queue.remove(thread);
        if (wasFirst && !anyWaiterWillDo()) {
            wake();
        }
    }
}
