package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** A meeting point. Arrivals happen before the action, and that before the departures. */
@Concurrent
public class CyclicBarrier {
    private static final int TIMED_OUT = -1;
    private final Gate gate = new Gate(this);
    private final int parties;
    private final Runnable action;

    /** Null until it is first needed. */
    private Round round;

    /** One use of the barrier, and the key of its edges. */
    private static final class Round {
        int arrived;
        boolean passed;
        boolean broken;

        /** The thread that runs the action, while it does so. */
        Thread actor;
    }

    public CyclicBarrier(int parties) {
        this(parties, null);
    }

    public CyclicBarrier(int parties, Runnable action) {
        Checks.argument(parties > 0);
        this.parties = parties;
        this.action = action;
    }

    public int getParties() {
        return parties;
    }

    public int getNumberWaiting() {
        synchronized (gate) {
            return current().broken ? 0 : current().arrived;
        }
    }

    public boolean isBroken() {
        synchronized (gate) {
            return current().broken;
        }
    }

    public void reset() {
        synchronized (gate) {
            end(current(), false);
            round = null;
        }
    }

    public int await() throws InterruptedException, BrokenBarrierException {
        return arrive(Vm.FOREVER);
    }

    public int await(long timeout, TimeUnit unit)
            throws InterruptedException, BrokenBarrierException, TimeoutException {
        int index = arrive(Waits.nanos(timeout, unit));
        if (index == TIMED_OUT) {
            throw new TimeoutException();
        }
        return index;
    }

    private int arrive(long nanos) throws InterruptedException, BrokenBarrierException {
        Round mine;
        synchronized (gate) {
            mine = current();
            if (mine.broken) {
                throw new BrokenBarrierException();
            }
            if (Thread.interrupted()) {
                end(mine, false);
                throw new InterruptedException();
            }
            Vm.release(mine);
            int index = parties - ++mine.arrived;
            if (index > 0) {
                return awaitOthers(mine, nanos) ? index : TIMED_OUT;
            }
            Vm.acquire(mine);
            if (action == null) {
                end(mine, true);
                return 0;
            }
            mine.actor = Thread.currentThread();
        }
        boolean succeeded = false;
        try {
            action.run();
            succeeded = true;
            return 0;
        } finally {
            synchronized (gate) {
                mine.actor = null;
                Vm.release(mine);
                end(mine, succeeded);
            }
        }
    }

    private boolean awaitOthers(Round mine, long nanos)
            throws InterruptedException, BrokenBarrierException {
        while (!mine.passed && !mine.broken) {
            if (mine.actor != null) {
                gate.awaitUninterruptibly();
            } else if (nanos == 0) {
                end(mine, false);
                return false;
            } else {
                try {
                    nanos = gate.await(nanos);
                } catch (InterruptedException interrupt) {
                    if (!mine.broken && mine.arrived < parties) {
                        end(mine, false);
                        throw interrupt;
                    }
                    Thread.currentThread().interrupt();
                }
            }
        }
        if (mine.broken) {
            throw new BrokenBarrierException();
        }
        Vm.acquire(mine);
        return true;
    }

    /** The present round, once no other thread is in its action. */
    private Round current() {
        while (round != null && round.actor != null && round.actor != Thread.currentThread()) {
            gate.awaitUninterruptibly();
        }
        if (round == null) {
            round = new Round();
        }
        return round;
    }

    private void end(Round ended, boolean passed) {
        ended.passed = passed;
        ended.broken |= !passed;
        if (passed && round == ended) {
            round = null;
        }
        gate.notifyAll();
    }
}
