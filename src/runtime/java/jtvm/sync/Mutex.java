package jtvm.sync;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Condition;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** A re-entrant exclusive lock. A request is a number of holds. */
@Concurrent
public class Mutex extends Turnstile {
    int holds;

    public Mutex(Object subject, boolean fair) {
        super(subject, fair);
    }

    @Override
    protected boolean tryTake(Thread thread, int count) {
        if (holds == 0) {
            gate.owner = thread;
            Vm.acquire(gate);
        } else if (gate.owner != thread) {
            return false;
        }
        holds += count;
        return true;
    }

    @Override
    protected boolean mustQueue(Thread thread, int count) {
        return fair && gate.owner != thread;
    }

    @Override
    protected boolean anyWaiterWillDo() {
        return !fair;
    }

    public final void unlock() {
        synchronized (gate) {
            checkOwner();
            if (holds > 1) {
                holds--;
            } else {
                releaseAll();
            }
        }
    }

    public final Thread owner() {
        synchronized (gate) {
            return gate.owner;
        }
    }

    public final int holdCount() {
        synchronized (gate) {
            return gate.owner == Thread.currentThread() ? holds : 0;
        }
    }

    public final String describe() {
        Thread owner = owner();
        return owner == null ? "[Unlocked]" : "[Locked by thread " + owner.getName() + "]";
    }

    public final int waiterCount(Condition condition) {
        return waiters(condition).size();
    }

    public final List<Thread> waiters(Condition condition) {
        if (!(Objects.requireNonNull(condition) instanceof MutexCondition own) || own.mutex != this) {
            throw new IllegalArgumentException("not owner");
        }
        return own.threads();
    }

    final void checkOwner() {
        if (gate.owner != Thread.currentThread()) {
            throw new IllegalMonitorStateException();
        }
    }

    final int releaseAll() {
        int released = holds;
        holds = 0;
        Vm.release(gate);
        gate.owner = null;
        wake();
        return released;
    }
}
