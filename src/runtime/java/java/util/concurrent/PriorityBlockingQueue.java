package java.util.concurrent;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.PriorityQueue;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Predicate;
import jtvm.util.Sorting;
import jtvm.vm.Concurrent;

/** Hands out its least element, or waits for one. It is never full. */
@Concurrent
public class PriorityBlockingQueue<E> extends GatedBlockingQueue<E> {
    private final Comparator<? super E> order;

    public PriorityBlockingQueue() {
        this(11, null);
    }

    public PriorityBlockingQueue(int capacity) {
        this(capacity, null);
    }

    public PriorityBlockingQueue(Collection<? extends E> source) {
        this(new PriorityQueue<E>(source));
    }

    private PriorityBlockingQueue(PriorityQueue<E> heap) {
        this(11, heap.comparator());
        addAll(heap);
    }

    public PriorityBlockingQueue(int capacity, Comparator<? super E> order) {
        super(
                new PriorityQueue<Parcel<E>>(
                        capacity, (a, b) -> Sorting.compare(order, a.open(), b.open())),
                Integer.MAX_VALUE);
        this.order = order;
    }

    public Comparator<? super E> comparator() {
        return order;
    }

    @Override
    public void put(E element) {
        offer(element);
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) {
        return offer(element);
    }

    @Override
    public int remainingCapacity() {
        return Integer.MAX_VALUE;
    }

    @Override
    public Iterator<E> iterator() {
        return snapshot();
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        forEachLocked(action);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return removeIfLocked(filter);
    }

    @Override
    final Iterator<E> streamCursor() {
        return snapshot();
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(toArray(), Spliterator.NONNULL);
    }
}
