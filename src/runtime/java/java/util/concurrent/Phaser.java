package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** A reusable barrier whose parties come and go. Arrivals happen before the advance. */
@Concurrent
public class Phaser {
    private static final int MAX_PARTIES = 0xffff;
    private final Gate gate = new Gate(this);

    /** The keys of the edges into and out of an advance. */
    private final Object arrivals = new Object();

    private final Object advances = new Object();

    /** Has its sign bit set once the phaser has terminated. */
    private int phase;

    private int parties;
    private int arrived;
    private boolean advancing;

    public Phaser() {}

    public Phaser(int parties) {
        if (parties < 0 || parties > MAX_PARTIES) {
            throw new IllegalArgumentException("Illegal number of parties");
        }
        synchronized (gate) {
            this.parties = parties;
        }
    }

    public int register() {
        return bulkRegister(1);
    }

    public int bulkRegister(int count) {
        Checks.argument(count >= 0);
        synchronized (gate) {
            while (advancing) {
                gate.awaitUninterruptibly();
            }
            if (phase >= 0) {
                parties += count;
            }
            return observedPhase();
        }
    }

    public int arrive() {
        return arrive(false);
    }

    public int arriveAndDeregister() {
        return arrive(true);
    }

    public int arriveAndAwaitAdvance() {
        return awaitAdvance(arrive(false));
    }

    public int awaitAdvance(int from) {
        synchronized (gate) {
            while (phase == from && from >= 0) {
                gate.awaitUninterruptibly();
            }
            return from < 0 ? from : observedPhase();
        }
    }

    public int awaitAdvanceInterruptibly(int from) throws InterruptedException {
        synchronized (gate) {
            while (phase == from && from >= 0) {
                awaitChange(from, Vm.FOREVER);
            }
            return from < 0 ? from : observedPhase();
        }
    }

    public int awaitAdvanceInterruptibly(int from, long timeout, TimeUnit unit)
            throws InterruptedException, TimeoutException {
        long nanos = Waits.nanos(timeout, unit);
        synchronized (gate) {
            while (phase == from && from >= 0) {
                if (nanos == 0) {
                    throw new TimeoutException();
                }
                nanos = awaitChange(from, nanos);
            }
            return from < 0 ? from : observedPhase();
        }
    }

    public void forceTermination() {
        synchronized (gate) {
            phase |= Integer.MIN_VALUE;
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
            return arrived;
        }
    }

    public int getUnarrivedParties() {
        synchronized (gate) {
            return parties - arrived;
        }
    }

    protected boolean onAdvance(int phase, int registeredParties) {
        return registeredParties == 0;
    }

    @Override
    public String toString() {
        synchronized (gate) {
            return super.toString()
                    + "[phase = "
                    + phase
                    + " parties = "
                    + parties
                    + " arrived = "
                    + arrived
                    + "]";
        }
    }

    private long awaitChange(int from, long nanos) throws InterruptedException {
        try {
            return gate.await(nanos);
        } catch (InterruptedException interrupt) {
            Waits.throwUnlessOvertaken(interrupt, phase != from);
            return nanos;
        }
    }

    private int observedPhase() {
        Vm.acquire(advances);
        return phase;
    }

    private int arrive(boolean leaving) {
        int current;
        int remaining;
        synchronized (gate) {
            current = phase;
            if (current < 0) {
                return current;
            }
            if (arrived == parties) {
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
                return current;
            }
            Vm.acquire(arrivals);
            advancing = true;
            remaining = parties;
        }
        boolean last = onAdvance(current, remaining);
        synchronized (gate) {
            Vm.release(advances);
            phase = (current + 1 & Integer.MAX_VALUE) | (last || phase < 0 ? Integer.MIN_VALUE : 0);
            arrived = 0;
            advancing = false;
            gate.notifyAll();
        }
        return current;
    }
}
