package jtvm.stream;

import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** The index from which on the parts of a parallel search need not be started. It orders nothing. */
@Concurrent
public final class Cutoff {
    private final Gate gate = new Gate(this);
    private long index = Long.MAX_VALUE;

    public boolean excludes(long from) {
        synchronized (gate) {
            return from >= index;
        }
    }

    public void lowerTo(long to) {
        synchronized (gate) {
            index = Math.min(index, to);
        }
    }

    /** Excludes every part, and returns whether the caller is the first to do so. */
    public boolean endAll() {
        synchronized (gate) {
            boolean isFirst = index != Long.MIN_VALUE;
            index = Long.MIN_VALUE;
            return isFirst;
        }
    }
}
