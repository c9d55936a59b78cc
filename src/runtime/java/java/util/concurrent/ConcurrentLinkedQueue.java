package java.util.concurrent;

import java.util.Collection;
import java.util.LinkedList;

/** A gated queue that is never full, and never makes a thread wait. */
public class ConcurrentLinkedQueue<E> extends GatedQueue<E> {
    public ConcurrentLinkedQueue() {
        super(new LinkedList<>(), Integer.MAX_VALUE);
    }

    public ConcurrentLinkedQueue(Collection<? extends E> source) {
        this();
        addAll(source);
    }
}
