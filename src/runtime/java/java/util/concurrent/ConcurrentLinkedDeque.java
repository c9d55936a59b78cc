package java.util.concurrent;

import java.util.Collection;
import jtvm.vm.Concurrent;

/** A gated deque that is never full, and never makes a thread wait. */
@Concurrent
public class ConcurrentLinkedDeque<E> extends GatedDeque<E> {
    public ConcurrentLinkedDeque() {
        super(Integer.MAX_VALUE);
    }

    public ConcurrentLinkedDeque(Collection<? extends E> source) {
        this();
        addAll(source);
    }

    @Override
    final Locking locking() {
        return Locking.NONE;
    }
}
