package java.util.concurrent;

import java.util.Collection;
import java.util.LinkedList;
import jtvm.vm.Concurrent;

/** A gated queue that is never full, and never makes a thread wait. */
@Concurrent
public class ConcurrentLinkedQueue<E> extends GatedQueue<E> {
    public ConcurrentLinkedQueue() {
        super(new LinkedList<>(), Integer.MAX_VALUE);
    }

    public ConcurrentLinkedQueue(Collection<? extends E> source) {
        this();
        addAll(source);
    }
}
