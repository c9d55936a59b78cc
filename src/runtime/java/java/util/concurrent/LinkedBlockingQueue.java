package java.util.concurrent;

import java.util.Collection;
import java.util.LinkedList;
import jtvm.vm.Concurrent;

/** A first-in, first-out blocking queue, bounded or not. */
@Concurrent
public class LinkedBlockingQueue<E> extends GatedBlockingQueue<E> {
    public LinkedBlockingQueue() {
        this(Integer.MAX_VALUE);
    }

    public LinkedBlockingQueue(int capacity) {
        super(new LinkedList<>(), capacity);
    }

    public LinkedBlockingQueue(Collection<? extends E> source) {
        this();
        addAll(source);
    }
}
