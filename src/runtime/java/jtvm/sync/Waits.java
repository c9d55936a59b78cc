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

    /** A caller's timeout as a gate takes it: never negative, and so never FOREVER. */
    public static long nanos(long timeout, TimeUnit unit) {
        return Math.max(0, unit.toNanos(timeout));
    }

    /** The virtual time at which a delay ends; far delays are shortened so that differences do not overflow. */
    public static long deadline(long delayNanos) {
        return System.nanoTime() + Math.max(0, Math.min(delayNanos, Long.MAX_VALUE / 2));
    }
}
