package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** A place where two threads swap values. Each side's past happens before the other's future. */
@Concurrent
public class Exchanger<V> {
    private final Gate gate = new Gate(this);
    private Offer<V> waiting;

    private static final class Offer<V> {
        V value;
        boolean answered;

        Offer(V value) {
            this.value = value;
        }
    }

    public Exchanger() {}

    public V exchange(V value) throws InterruptedException {
        try {
            return swap(value, Vm.FOREVER);
        } catch (TimeoutException impossible) {
            throw new AssertionError(impossible);
        }
    }

    public V exchange(V value, long timeout, TimeUnit unit)
            throws InterruptedException, TimeoutException {
        return swap(value, Waits.nanos(timeout, unit));
    }

    private V swap(V value, long nanos) throws InterruptedException, TimeoutException {
        synchronized (gate) {
            Waits.checkInterrupt();
            Offer<V> offer = waiting;
            if (offer != null) {
                V theirs = offer.value;
                waiting = null;
                offer.value = value;
                offer.answered = true;
                Vm.acquire(offer);
                Vm.release(offer);
                gate.notifyAll();
                return theirs;
            }
            offer = new Offer<>(value);
            waiting = offer;
            Vm.release(offer);
            try {
                while (!offer.answered) {
                    if (nanos == 0) {
                        throw new TimeoutException();
                    }
                    nanos = gate.await(nanos);
                }
            } catch (InterruptedException interrupt) {
                if (!offer.answered) {
                    throw interrupt;
                }
                Thread.currentThread().interrupt();
            } finally {
                if (!offer.answered) {
                    waiting = null;
                }
            }
            Vm.acquire(offer);
            return offer.value;
        }
    }
}
