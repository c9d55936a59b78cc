package java.lang.ref;

import jtvm.lang.Arrivals;
import jtvm.lang.Support;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** The references that have been cleared. It is a stack without a lock, since the VM pushes onto {@code head} too. */
@Concurrent
public class ReferenceQueue<T> {
    private volatile Reference<?> head;

    public ReferenceQueue() {}

    void push(Reference<?> reference) {
        do {
            reference.next = head;
        } while (!Vm.compareAndSet(this.head, reference.next, reference));
        Arrivals.announce();
    }

    public Reference<? extends T> poll() {
        for (Reference<?> first = head; first != null; first = head) {
            if (Vm.compareAndSet(this.head, first, first.next)) {
                return (Reference<? extends T>) first;
            }
        }
        return null;
    }

    public Reference<? extends T> remove() throws InterruptedException {
        return remove(0);
    }

    public Reference<? extends T> remove(long millis) throws InterruptedException {
        long left = millis == 0 ? Vm.FOREVER : Support.timeout(millis, 0);
        synchronized (Arrivals.GATE) {
            Reference<? extends T> first = poll();
            while (first == null && left != 0) {
                left = Vm.await(Arrivals.GATE, left, true);
                first = poll();
            }
            return first;
        }
    }
}
