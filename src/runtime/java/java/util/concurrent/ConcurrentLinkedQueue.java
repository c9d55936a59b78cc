package java.util.concurrent;

import java.util.Collection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A gated queue that is never full, and never makes a thread wait. */
@Rules(is = Trait.THREAD_SAFE, calls = {
    @Calls(to = {"<init>", "add", "offer", "poll", "peek", "size", "isEmpty", "clear"}),
})
@Concurrent
public class ConcurrentLinkedQueue<E> extends GatedQueue<E> {
    public ConcurrentLinkedQueue() {
        super(new ParcelList<E>(), Integer.MAX_VALUE);
    }

    public ConcurrentLinkedQueue(Collection<? extends E> source) {
        this();
        addAll(source);
    }

    @Override
    final Locking locking() {
        return Locking.NONE;
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    @Override
    final QueueCursor<E> bulkCursor() {
        return cursor(true, QueueCursor.Reading.LATE_TO_KNOWN_END);
    }

    @Override
    final Iterator<E> streamCursor() {
        return bulkCursor();
    }
}
