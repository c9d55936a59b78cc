package java.util.concurrent;

import java.io.Serializable;
import java.util.Collection;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.sync.Turnstile;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** A count of permits. A release happens before the acquires that follow it. */
@Rules(is = Trait.THREAD_SAFE, calls = {
    @Calls(to = {"acquire", "acquireUninterruptibly"}, does = Effect.BLOCKS),
    @Calls(to = {"<init>", "release", "tryAcquire", "availablePermits"}),
})
@Concurrent
public class Semaphore implements Serializable {
    private final Permits permits;

    private static final class Permits extends Turnstile {
        int available;

        Permits(Semaphore semaphore, int available, boolean fair) {
            super(semaphore, fair);
            synchronized (gate) {
                this.available = available;
            }
        }

        @Override
        protected boolean tryTake(Thread thread, int count) {
            if (available < count) {
                return false;
            }
            available -= count;
            Vm.acquire(gate);
            return true;
        }

        void add(int count) {
            synchronized (gate) {
                if (count > 0 && available + count < available) {
                    throw new Error("Maximum permit count exceeded");
                }
                available += count;
                Vm.release(gate);
                wake();
            }
        }
    }

    public Semaphore(int count) {
        this(count, false);
    }

    public Semaphore(int count, boolean fair) {
        permits = new Permits(this, count, fair);
    }

    public void acquire() throws InterruptedException {
        permits.take(1, Vm.FOREVER);
    }

    public void acquireUninterruptibly() {
        permits.take(1);
    }

    public boolean tryAcquire() {
        return permits.barge(1);
    }

    public void release() {
        permits.add(1);
    }

    public void acquire(int count) throws InterruptedException {
        permits.take(checked(count), Vm.FOREVER);
    }

    public void acquireUninterruptibly(int count) {
        permits.take(checked(count));
    }

    public boolean tryAcquire(int count) {
        return permits.barge(checked(count));
    }

    public void release(int count) {
        permits.add(checked(count));
    }

    public boolean tryAcquire(long timeout, TimeUnit unit) throws InterruptedException {
        return permits.take(1, Waits.nanos(timeout, unit));
    }

    public boolean tryAcquire(int count, long timeout, TimeUnit unit) throws InterruptedException {
        return permits.take(checked(count), Waits.nanos(timeout, unit));
    }

    public int availablePermits() {
        synchronized (permits.gate) {
            return permits.available;
        }
    }

    public int drainPermits() {
        synchronized (permits.gate) {
            int drained = permits.available;
            permits.tryTake(Thread.currentThread(), drained);
            return drained;
        }
    }

    protected void reducePermits(int count) {
        permits.add(-checked(count));
    }

    public boolean isFair() {
        return permits.fair;
    }

    public final boolean hasQueuedThreads() {
        return getQueueLength() > 0;
    }

    public final int getQueueLength() {
        return permits.queued().size();
    }

    protected Collection<Thread> getQueuedThreads() {
        return permits.queued();
    }

    @Override
    public String toString() {
        return super.toString() + "[Permits = " + availablePermits() + "]";
    }

    private static int checked(int count) {
        Checks.argument(count >= 0);
        return count;
    }
}
