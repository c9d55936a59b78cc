package java.util.concurrent;

import java.util.Collection;

/** An unbounded thread-safe deque. */
public class ConcurrentLinkedDeque<E> extends GatedDeque<E> {
    public ConcurrentLinkedDeque() {
        super(Integer.MAX_VALUE);
    }

    public ConcurrentLinkedDeque(Collection<? extends E> source) {
        this();
        addAll(source);
    }
}
