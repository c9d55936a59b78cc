package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** Opens for good when its count reaches zero. Counting down happens before a successful await. */
@Rules(is = Trait.THREAD_SAFE, calls = {
    @Calls(to = "await", does = Effect.BLOCKS),
    @Calls(to = {"<init>", "countDown", "getCount"}),
})
@Concurrent
public class CountDownLatch {
    private final Gate gate = new Gate(this);
    private final int initial;
    private int arrivals;

    public CountDownLatch(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("count < 0");
        }
        initial = count;
    }

    public void await() throws InterruptedException {
        awaitZero(Vm.FOREVER);
    }

    public boolean await(long timeout, TimeUnit unit) throws InterruptedException {
        return awaitZero(Waits.nanos(timeout, unit));
    }

    public void countDown() {
        synchronized (gate) {
            if (arrivals == initial) {
                return;
            }
            Vm.release(gate);
            if (++arrivals == initial) {
                gate.notifyAll();
            }
        }
    }

    public long getCount() {
        synchronized (gate) {
            if (arrivals == initial) {
                Vm.acquire(gate);
            }
            return initial - arrivals;
        }
    }

    @Override
    public String toString() {
        return super.toString() + "[Count = " + getCount() + "]";
    }

    private boolean awaitZero(long nanos) throws InterruptedException {
        synchronized (gate) {
            Waits.checkInterrupt();
            while (arrivals < initial) {
                if (nanos == 0) {
                    return false;
                }
                try {
                    nanos = gate.await(nanos);
                } catch (InterruptedException interrupt) {
                    Waits.throwUnlessOvertaken(interrupt, arrivals == initial);
                    break;
                }
                Waits.mayNoticeInterrupt();
            }
            Vm.acquire(gate);
            return true;
        }
    }
}
