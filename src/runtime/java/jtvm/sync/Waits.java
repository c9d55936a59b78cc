package jtvm.sync;

import java.util.concurrent.TimeUnit;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** Steps that the blocking operations share. */
@Concurrent
public final class Waits {
    private Waits() {}

    public static void checkInterrupt() throws InterruptedException {
        if (Vm.clearInterrupt()) {
            throw new InterruptedException();
        }
    }

    /**
     * The JDK checks for an interrupt a moment before it acts, and misses one that comes in between. This says whether
     * one may yet come too late. It belongs to the step before, and so costs a search none of its own.
     */
    public static boolean mayMissInterrupt() {
        if (!Vm.isObserved()) {
            return false;
        }
        Thread caller = Thread.currentThread();
        Vm.keepTurn();
        return !Vm.isInterrupted(caller);
    }

    public static void checkInterrupt(boolean mayMiss) throws InterruptedException {
        if (!mayMiss || Vm.isInterrupted(Thread.currentThread()) && Vm.choose(2) == 0) {
            checkInterrupt();
        }
    }

    /**
     * Ends a wait that the JDK spends parked. That uses up the permit of {@code LockSupport}, unless the wait was over
     * before the thread got as far as parking.
     */
    public static void mayUsePermit() {
        if (Vm.hasPermit() && Vm.choose(2) == 0) {
            Vm.park(null, Vm.FOREVER);
        }
    }

    /**
     * Handles the interrupt of a wait. If what was awaited has come too, the JDK's thread may notice that first. It then
     * goes on with its interrupt flag set, and so does the caller.
     */
    public static void throwUnlessOvertaken(InterruptedException interrupt, boolean hasCome)
            throws InterruptedException {
        if (!hasCome || Vm.choose(2) == 0) {
            throw interrupt;
        }
        Vm.interrupt(Thread.currentThread());
    }

    /** Ends a wait that was woken. An interrupt that has come since then may be what the JDK's thread notices first. */
    public static void mayNoticeInterrupt() throws InterruptedException {
        if (Vm.isObserved() && Vm.isInterrupted(Thread.currentThread()) && Vm.choose(2) == 1) {
            checkInterrupt();
        }
    }

    /** A caller's timeout as a gate takes it: never negative, and so never FOREVER. */
    public static long nanos(long timeout, TimeUnit unit) {
        return Math.max(0, unit.toNanos(timeout));
    }

    /** The virtual time at which a delay ends; far delays are shortened so that differences do not overflow. */
    public static long deadline(long delayNanos) {
        return System.nanoTime() + Math.max(0, Math.min(delayNanos, Long.MAX_VALUE / 2));
    }
}
