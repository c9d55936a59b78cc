package java.util.concurrent;

import java.util.Collection;
import java.util.Spliterator;
import java.util.Spliterators;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A first-in, first-out blocking queue, bounded or not. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "<init>"))
@Concurrent
public class LinkedBlockingQueue<E> extends GatedBlockingQueue<E> {
    public LinkedBlockingQueue() {
        this(Integer.MAX_VALUE);
    }

    public LinkedBlockingQueue(int capacity) {
        super(new ParcelList<E>(), capacity);
    }

    public LinkedBlockingQueue(Collection<? extends E> source) {
        this();
        addAll(source);
    }

    @Override
    final Locking locking() {
        return Locking.TWO_LOCKS;
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }
}
