package java.util.concurrent;

import java.util.Collection;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import jtvm.lang.Vm;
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

    @Override
    public E poll() {
        return pollFirst();
    }

    @Override
    public E pollFirst() {
        return Vm.isObserved() ? findAndRemove(true) : pollAt(true);
    }

    @Override
    public E pollLast() {
        return Vm.isObserved() ? findAndRemove(false) : pollAt(false);
    }

    /** In two steps, so that a traversal can see the element behind one that has been added at that end meanwhile. */
    private E findAndRemove(boolean head) {
        while (true) {
            Parcel<E> found;
            synchronized (gate) {
                found = ends().peekAt(head);
            }
            if (found == null) {
                return null;
            }
            synchronized (gate) {
                if (ends().unlink(found)) {
                    return found.open();
                }
            }
        }
    }

    @Override
    public boolean remove(Object element) {
        return super.remove(Objects.requireNonNull(element));
    }

    @Override
    public boolean removeFirstOccurrence(Object element) {
        return super.removeFirstOccurrence(Objects.requireNonNull(element));
    }

    @Override
    public boolean removeLastOccurrence(Object element) {
        return super.removeLastOccurrence(Objects.requireNonNull(element));
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    /** Some of the JDK's traversals read the next link before they call back, and some after. */
    @Override
    final QueueCursor<E> bulkCursor() {
        return cursor(true, Vm.choose(2) == 0 ? QueueCursor.Reading.LATE : QueueCursor.Reading.LATE_TO_KNOWN_END);
    }
}
