package jtvm.sync;

import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** A condition of a lock. Each waiter has a gate of its own, so a signal wakes nobody else. */
@Concurrent
public final class MutexCondition implements Condition {
    /** The time left for a wait that was signalled, although its time has run out. */
    private static final long SIGNALLED_LATE = 1;

    final Mutex mutex;

    /** Guarded by the gate of the lock. */
    private final Line<Waiter> waiters = new Line<>();

    private static final class Waiter {
        final Thread thread = Thread.currentThread();
        final Gate gate;
        int holds;
        boolean signalled;

        Waiter(Condition condition) {
            gate = new Gate(condition);
        }
    }

    public MutexCondition(Mutex mutex) {
        this.mutex = mutex;
    }

    @Override
    public void await() throws InterruptedException {
        awaitSignal(Vm.FOREVER);
    }

    @Override
    public boolean await(long timeout, TimeUnit unit) throws InterruptedException {
        return awaitSignal(Waits.nanos(timeout, unit)) > 0;
    }

    @Override
    public long awaitNanos(long nanos) throws InterruptedException {
        long left = awaitSignal(Math.max(0, nanos));
        // The time may run out while a signalled thread waits for the lock.
        return left == SIGNALLED_LATE ? 0 : left;
    }

    @Override
    public boolean awaitUntil(Date deadline) throws InterruptedException {
        return await(deadline.getTime() - System.currentTimeMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void awaitUninterruptibly() {
        Waiter waiter = enlist();
        synchronized (waiter.gate) {
            while (!waiter.signalled) {
                waiter.gate.awaitUninterruptibly();
            }
        }
        relock(waiter);
    }

    @Override
    public void signal() {
        synchronized (mutex.gate) {
            mutex.checkOwner();
            if (!waiters.isEmpty()) {
                signalFirst();
            }
        }
    }

    @Override
    public void signalAll() {
        synchronized (mutex.gate) {
            mutex.checkOwner();
            while (!waiters.isEmpty()) {
                signalFirst();
            }
        }
    }

    List<Thread> threads() {
        synchronized (mutex.gate) {
            mutex.checkOwner();
            List<Thread> threads = new ArrayList<>();
            for (Waiter waiter : waiters.toList()) {
                threads.add(waiter.thread);
            }
            return threads;
        }
    }

    /** Returns the time left, which is positive if a timed wait was signalled. */
    private long awaitSignal(long nanos) throws InterruptedException {
        Waits.checkInterrupt();
        Waiter waiter = enlist();
        try {
            synchronized (waiter.gate) {
                if (!waiter.signalled && nanos != 0 && !(nanos == Vm.FOREVER && Vm.failsSpuriously())) {
                    nanos = waiter.gate.await(nanos);
                }
            }
        } catch (InterruptedException interrupt) {
            if (!relock(waiter)) {
                Vm.clearInterrupt();
                throw interrupt;
            }
            // The signal came too, and must not be lost.
            Vm.interrupt(waiter.thread);
            return Math.max(nanos, SIGNALLED_LATE);
        }
        return relock(waiter) ? Math.max(nanos, SIGNALLED_LATE) : 0;
    }

    private Waiter enlist() {
        synchronized (mutex.gate) {
            mutex.checkOwner();
            Waiter waiter = new Waiter(this);
            waiters.add(waiter);
            waiter.holds = mutex.releaseAll();
            return waiter;
        }
    }

    private void signalFirst() {
        Waiter waiter = waiters.first();
        waiters.remove(waiter);
        mutex.join(waiter.thread, waiter.holds);
        synchronized (waiter.gate) {
            waiter.signalled = true;
            waiter.gate.notify();
        }
    }

    /** Takes the lock again, and returns whether the waiter was signalled. */
    private boolean relock(Waiter waiter) {
        synchronized (mutex.gate) {
            boolean signalled = !waiters.remove(waiter);
            if (!signalled) {
                mutex.join(waiter.thread, waiter.holds);
            }
            mutex.awaitTurn(waiter.thread, waiter.holds);
            return signalled;
        }
    }
}
