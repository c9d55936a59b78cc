package java.util.concurrent;

import java.util.Collection;
import java.util.LinkedList;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** A bounded first-in, first-out blocking queue. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "<init>"))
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
