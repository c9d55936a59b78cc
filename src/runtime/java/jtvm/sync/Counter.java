package jtvm.sync;

import jtvm.vm.Concurrent;

/** Hands out consecutive numbers without ordering the threads that ask. */
@Concurrent
public final class Counter {
    private final Gate gate = new Gate(this);
    private int last;

    public int next() {
        synchronized (gate) {
            return ++last;
        }
    }
}
