package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** The outcome of a future, which is set once. Setting it happens before seeing it. */
@Concurrent
final class Promise<V> {
    final Gate gate;
    private Outcome<V> outcome;

    Promise(Object subject) {
        gate = new Gate(subject);
    }

    boolean settle(Outcome<V> result) {
        synchronized (gate) {
            if (outcome != null) {
                return false;
            }
            publish(result);
            return true;
        }
    }

    void overwrite(Outcome<V> result) {
        synchronized (gate) {
            publish(result);
        }
    }

    /** Null while there is none. */
    Outcome<V> peek() {
        synchronized (gate) {
            return observe();
        }
    }

    boolean isCancelled() {
        Outcome<V> seen = peek();
        return seen != null && seen.cancelled;
    }

    boolean hasFailed() {
        Outcome<V> seen = peek();
        return seen != null && seen.failure != null;
    }

    /** Null if the time runs out. */
    Outcome<V> await(long nanos) throws InterruptedException {
        synchronized (gate) {
            while (outcome == null && nanos != 0) {
                try {
                    nanos = gate.await(nanos);
                } catch (InterruptedException interrupt) {
                    Waits.throwUnlessOvertaken(interrupt, outcome != null);
                }
            }
            return observe();
        }
    }

    Outcome<V> await() throws InterruptedException {
        return await(Vm.FOREVER);
    }

    Outcome<V> await(long timeout, TimeUnit unit) throws InterruptedException, TimeoutException {
        Outcome<V> seen = await(Waits.nanos(timeout, unit));
        if (seen == null) {
            Waits.checkInterrupt();
            throw new TimeoutException();
        }
        return seen;
    }

    Outcome<V> awaitUninterruptibly() {
        synchronized (gate) {
            while (outcome == null) {
                gate.awaitUninterruptibly();
            }
            return observe();
        }
    }

    private void publish(Outcome<V> result) {
        outcome = result;
        Vm.release(gate);
        gate.notifyAll();
    }

    private Outcome<V> observe() {
        if (outcome != null) {
            Vm.acquire(gate);
        }
        return outcome;
    }
}
