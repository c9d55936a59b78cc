package jtvm.sync;

import java.util.function.Supplier;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/**
 * The monitor that the library builds its synchronisers on, so that each operation is one visible step with only
 * the happens-before edges that its documentation promises.
 *
 * <p>{@code synchronized (gate)} excludes other threads as any monitor does, but orders nothing: the library states
 * its edges with {@link Vm#release} and {@link Vm#acquire}, inside the block. In return, what a thread touches on
 * behalf of the library while it holds a gate is not checked for races. State that a gate guards is therefore
 * plain, not volatile, and is touched only under that gate. A wait on a gate never wakes spuriously.
 */
@Concurrent
public final class Gate {
    /** What a deadlock report calls the thing that is waited for, such as the lock or the latch. */
    final Object subject;

    /** The thread that the waiters wait for, if there is one, such as a lock's holder. */
    public Thread owner;

    /**
     * Whether a waiter whose time runs out takes the gate back in the same step. That is right if, on being served
     * after its time has run out, it would go on as if it had been served in time.
     */
    public boolean isPrompt;

    public Gate(Object subject) {
        this.subject = subject;
    }

    /**
     * Waits for {@code notify} or {@code notifyAll}, where the JDK parks the thread. Returns the time left, as
     * {@link Vm#await} does.
     */
    public long await(long nanos) throws InterruptedException {
        try {
            return Vm.await(this, nanos, true);
        } finally {
            Waits.mayUsePermit();
        }
    }

    public void awaitUninterruptibly() {
        awaitAsMonitor();
        Waits.mayUsePermit();
    }

    /** Waits where the JDK blocks on a monitor, which heeds no interrupt and leaves the permit alone. */
    public void awaitAsMonitor() {
        try {
            Vm.await(this, Vm.FOREVER, false);
        } catch (InterruptedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    /** Waits while another thread is the owner. */
    public void awaitOwner() {
        while (owner != null && owner != Thread.currentThread()) {
            awaitUninterruptibly();
        }
    }

    /** Runs the program's code outside the gate, but as its owner: where the JDK calls it with a lock held. */
    public <T> T whileOwning(Supplier<T> callback) {
        Thread outer;
        synchronized (this) {
            awaitOwner();
            outer = owner;
            if (outer == null) {
                owner = Thread.currentThread();
            }
        }
        try {
            return callback.get();
        } finally {
            if (outer == null) {
                synchronized (this) {
                    owner = null;
                    notifyAll();
                }
            }
        }
    }
}
