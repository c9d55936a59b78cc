package jtvm.lang;

import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** Where threads wait for a reference to arrive in any queue. The VM cannot wake them, so {@code gc} does. */
@Concurrent
public final class Arrivals {
    public static final Gate GATE = new Gate(null);

    private Arrivals() {}

    public static void announce() {
        synchronized (GATE) {
            GATE.notifyAll();
        }
    }
}
