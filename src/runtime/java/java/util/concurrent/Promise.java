package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;

/** The outcome of a future, which is set once. Setting it happens before seeing it. */
final class Promise<V> {
    final Gate gate;
    private Outcome<V> outcome;

    Promise(Future<V> future) {
        gate = new Gate(future);
    }

    boolean settle(Outcome<V> result) {
        synchronized (gate) {
            if (outcome != null) {
                return false;
            }
            overwrite(result);
            return true;
        }
    }

    void overwrite(Outcome<V> result) {
        synchronized (gate) {
            outcome = result;
            Vm.release(gate);
            gate.notifyAll();
        }
    }

    /** Null while there is none. */
    Outcome<V> peek() {
        synchronized (gate) {
            if (outcome != null) {
                Vm.acquire(gate);
            }
            return outcome;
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

    Outcome<V> await() throws InterruptedException {
        synchronized (gate) {
            while (outcome == null) {
                gate.await(Vm.FOREVER);
            }
            return peek();
        }
    }

    Outcome<V> await(long timeout, TimeUnit unit) throws InterruptedException, TimeoutException {
        long nanos = Waits.nanos(timeout, unit);
        synchronized (gate) {
            while (outcome == null) {
                if (nanos == 0) {
                    Waits.checkInterrupt();
                    throw new TimeoutException();
                }
                nanos = gate.await(nanos);
            }
            return peek();
        }
    }

    Outcome<V> awaitUninterruptibly() {
        synchronized (gate) {
            while (outcome == null) {
                gate.awaitUninterruptibly();
            }
            return peek();
        }
    }
}
