package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/**
 * A reusable barrier whose parties come and go. Arrivals happen before the advance.
 *
 * <p>A phaser with a parent is one party of that, for as long as it has any itself. A tree shares its root's gate and
 * phase.
 */
@Concurrent
public class Phaser {
    private static final int MAX_PARTIES = 0xffff;
    private final Phaser parent;
    private final Phaser root;
    private final Gate gate;

    /** The keys of the edges into and out of an advance. */
    private final Object arrivals = new Object();

    private final Object advances = new Object();

    /** Has its sign bit set once the phaser has terminated. */
    private int phase;

    private int parties;
    private int arrived;
    private boolean advancing;

    /** Below the root: the phase in which the arrivals were counted. */
    private int countedPhase;

    public Phaser() {
        this(null, 0);
    }

    public Phaser(Phaser parent) {
        this(parent, 0);
    }

    public Phaser(int parties) {
        this(null, parties);
    }

    public Phaser(Phaser parent, int parties) {
        if (parties < 0 || parties > MAX_PARTIES) {
            throw new IllegalArgumentException("Illegal number of parties");
        }
        this.parent = parent;
        root = parent == null ? this : parent.root;
        gate = parent == null ? new Gate(this) : root.gate;
        if (parties > 0) {
            add(parties);
        }
    }

    public Phaser getParent() {
        return parent;
    }

    public Phaser getRoot() {
        return root;
    }

    public int register() {
        return bulkRegister(1);
    }

    public int bulkRegister(int count) {
        Checks.argument(count >= 0);
        return count == 0 ? getPhase() : add(count);
    }

    public int arrive() {
        return arriveAs(false).phase;
    }

    public int arriveAndDeregister() {
        return arriveAs(true).phase;
    }

    public int arriveAndAwaitAdvance() {
        Arrival arrival = arriveAs(false);
        // The party that advances the phase is told the next number, even if that was the last advance.
        return arrival.hasAdvanced ? arrival.phase + 1 & Integer.MAX_VALUE : awaitAdvance(arrival.phase);
    }

    public int awaitAdvance(int from) {
        synchronized (gate) {
            while (root.phase == from && from >= 0) {
                gate.awaitUninterruptibly();
            }
            return from < 0 ? from : observedPhase();
        }
    }

    public int awaitAdvanceInterruptibly(int from) throws InterruptedException {
        synchronized (gate) {
            while (root.phase == from && from >= 0) {
                awaitChange(from, Vm.FOREVER);
            }
            return from < 0 ? from : observedPhase();
        }
    }

    public int awaitAdvanceInterruptibly(int from, long timeout, TimeUnit unit)
            throws InterruptedException, TimeoutException {
        long nanos = Waits.nanos(timeout, unit);
        synchronized (gate) {
            while (root.phase == from && from >= 0) {
                if (nanos == 0) {
                    Waits.checkInterrupt();
                    throw new TimeoutException();
                }
                nanos = awaitChange(from, nanos);
            }
            return from < 0 ? from : observedPhase();
        }
    }

    public void forceTermination() {
        synchronized (gate) {
            root.phase |= Integer.MIN_VALUE;
            gate.notifyAll();
        }
    }

    public final int getPhase() {
        synchronized (gate) {
            return observedPhase();
        }
    }

    public boolean isTerminated() {
        return getPhase() < 0;
    }

    public int getRegisteredParties() {
        synchronized (gate) {
            return parties;
        }
    }

    public int getArrivedParties() {
        synchronized (gate) {
            return arrivals();
        }
    }

    public int getUnarrivedParties() {
        synchronized (gate) {
            return parties - arrivals();
        }
    }

    protected boolean onAdvance(int phase, int registeredParties) {
        return registeredParties == 0;
    }

    @Override
    public String toString() {
        String state;
        synchronized (gate) {
            state = "[phase = " + root.phase + " parties = " + parties + " arrived = " + arrivals() + "]";
        }
        return super.toString() + state;
    }

    private int add(int count) {
        synchronized (gate) {
            while (root.phase >= 0 && (root.advancing || parties > 0 && arrivals() == parties)) {
                gate.awaitUninterruptibly();
            }
            if (count > MAX_PARTIES - parties) {
                throw new IllegalStateException("Attempt to register more than " + MAX_PARTIES + " parties for " + this);
            }
            if (parent != null && parties == 0) {
                parent.add(1);
            }
            if (root.phase >= 0) {
                parties += count;
            }
            return observedPhase();
        }
    }

    /** The root forgets its arrivals when it advances, and the others when they notice that. */
    private int arrivals() {
        if (parent != null && countedPhase != (root.phase & Integer.MAX_VALUE)) {
            countedPhase = root.phase & Integer.MAX_VALUE;
            arrived = 0;
        }
        return arrived;
    }

    private long awaitChange(int from, long nanos) throws InterruptedException {
        try {
            return gate.await(nanos);
        } catch (InterruptedException interrupt) {
            Waits.throwUnlessOvertaken(interrupt, root.phase != from);
            return nanos;
        }
    }

    private int observedPhase() {
        Vm.acquire(root.advances);
        return root.phase;
    }

    private record Arrival(int phase, boolean hasAdvanced) {}

    private Arrival arriveAs(boolean leaving) {
        int current;
        int remaining;
        synchronized (gate) {
            current = root.phase;
            if (current < 0) {
                return new Arrival(current, false);
            }
            if (arrivals() == parties) {
                throw new IllegalStateException(
                        "Attempted arrival of unregistered party for " + this);
            }
            Vm.release(arrivals);
            if (leaving) {
                parties--;
            } else {
                arrived++;
            }
            if (arrived < parties) {
                return new Arrival(current, false);
            }
            Vm.acquire(arrivals);
            advancing = parent == null;
            remaining = parties;
        }
        if (parent != null) {
            return parent.arriveAs(remaining == 0);
        }
        boolean last = onAdvance(current, remaining);
        synchronized (gate) {
            Vm.release(advances);
            advancing = false;
            gate.notifyAll();
            // It has been terminated by force meanwhile, and stays as it was.
            if (phase < 0) {
                return new Arrival(current, false);
            }
            phase = (current + 1 & Integer.MAX_VALUE) | (last ? Integer.MIN_VALUE : 0);
            arrived = 0;
        }
        return new Arrival(current, true);
    }
}
