package java.util.concurrent;

import java.util.Collection;
import java.util.LinkedList;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** A bounded first-in, first-out blocking queue. */
@Concurrent
public class ArrayBlockingQueue<E> extends GatedBlockingQueue<E> {
    public ArrayBlockingQueue(int capacity) {
        super(new LinkedList<>(), capacity);
    }

    public ArrayBlockingQueue(int capacity, boolean fair) {
        this(capacity);
    }

    public ArrayBlockingQueue(int capacity, boolean fair, Collection<? extends E> source) {
        this(capacity);
        for (E element : source) {
            Checks.argument(offer(element));
        }
    }
}
