package java.lang.ref;

import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/**
 * A reference that does not keep its object alive. The VM clears it only at moments that every run of a program shares:
 * in {@code System.gc()}, and before the heap runs out. It knows the fields {@code referent}, {@code queue} and
 * {@code next} by name, and does to them what {@link #enqueue} does.
 */
@Concurrent
public abstract class Reference<T> {
    private volatile T referent;
    /** Null once it has been enqueued. */
    private volatile ReferenceQueue<? super T> queue;
    /** The next in its queue. */
    Reference<?> next;

    Reference(T referent, ReferenceQueue<? super T> queue) {
        Vm.assume("the collector clears no weak, soft or phantom reference");
        this.referent = referent;
        this.queue = queue;
    }

    public T get() {
        return referent;
    }

    public final boolean refersTo(T object) {
        return referent == object;
    }

    public void clear() {
        referent = null;
    }

    public boolean enqueue() {
        referent = null;
        ReferenceQueue<? super T> own = queue;
        if (own == null || !Vm.compareAndSet(this.queue, own, null)) {
            return false;
        }
        own.push(this);
        return true;
    }

    /** The VM finds references by their types and not by their uses, so a variable in scope is enough. */
    public static void reachabilityFence(Object object) {}

    @Override
    protected Object clone() throws CloneNotSupportedException {
        throw new CloneNotSupportedException();
    }
}
