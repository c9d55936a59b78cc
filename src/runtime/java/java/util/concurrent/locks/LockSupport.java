package java.util.concurrent.locks;

import java.util.concurrent.TimeUnit;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** Blocks a thread until it has a permit. */
@Concurrent
public class LockSupport {
    private LockSupport() {}

    public static void park() {
        Vm.park(null, Vm.FOREVER);
    }

    public static void park(Object blocker) {
        Vm.park(blocker, Vm.FOREVER);
    }

    public static void parkNanos(long nanos) {
        parkNanos(null, nanos);
    }

    public static void parkNanos(Object blocker, long nanos) {
        if (nanos > 0) {
            Vm.park(blocker, nanos);
        }
    }

    public static void parkUntil(long deadlineMillis) {
        parkUntil(null, deadlineMillis);
    }

    public static void parkUntil(Object blocker, long deadlineMillis) {
        parkNanos(
                blocker,
                TimeUnit.MILLISECONDS.toNanos(deadlineMillis - System.currentTimeMillis()));
    }

    public static void unpark(Thread thread) {
        if (thread != null) {
            Vm.unpark(thread);
        }
    }
}
