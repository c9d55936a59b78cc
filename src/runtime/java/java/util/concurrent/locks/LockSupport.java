package java.util.concurrent.locks;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** Blocks a thread until it has a permit. */
@Concurrent
public class LockSupport {
    /** The blockers that threads have named for themselves, apart so that parking needs no static initialiser. */
    private static final class Named {
        static final Gate GATE = new Gate(null);
        static final Map<Thread, Object> BLOCKERS = new IdentityHashMap<>();
    }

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

    public static void setCurrentBlocker(Object blocker) {
        synchronized (Named.GATE) {
            if (blocker == null) {
                Named.BLOCKERS.remove(Thread.currentThread());
            } else {
                Named.BLOCKERS.put(Thread.currentThread(), blocker);
            }
        }
    }

    public static Object getBlocker(Thread thread) {
        Vm.assume("a thread has a blocker only while it is parked, or has named one");
        Object blocker = Vm.blockerOf(Objects.requireNonNull(thread));
        synchronized (Named.GATE) {
            return blocker != null ? blocker : Named.BLOCKERS.get(thread);
        }
    }
}
