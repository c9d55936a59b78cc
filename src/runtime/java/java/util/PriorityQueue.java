package java.util;

import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.Predicate;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.Checks;
import jtvm.util.IteratorSpliterator;
import jtvm.util.Lists;

/** A queue in a binary heap, least element first. */
@Rules(calls = @Calls(to = "<init>", does = {Effect.WRITES, Effect.COMPARES}))
public class PriorityQueue<E> extends AbstractQueue<E> implements Serializable {
    private final Comparator<? super E> order;
    private Object[] heap;
    private int size;
    private int changes;

    public PriorityQueue() {
        this(11, null);
    }

    public PriorityQueue(int capacity) {
        this(capacity, null);
    }

    public PriorityQueue(Comparator<? super E> order) {
        this(11, order);
    }

    public PriorityQueue(int capacity, Comparator<? super E> order) {
        Checks.argument(capacity > 0);
        this.order = order;
        heap = new Object[capacity];
    }

    public PriorityQueue(Collection<? extends E> source) {
        order = (Comparator<? super E>) orderOf(source);
        Object[] given = source.toArray();
        for (Object element : given) {
            Objects.requireNonNull(element);
        }
        size = given.length;
        heap = Arrays.copyOf(given, size + 1, Object[].class);
        heapify();
    }

    public PriorityQueue(PriorityQueue<? extends E> source) {
        this((Collection<? extends E>) source);
    }

    public PriorityQueue(SortedSet<? extends E> source) {
        this((Collection<? extends E>) source);
    }

    private static Comparator<?> orderOf(Collection<?> source) {
        if (source instanceof SortedSet<?> set) {
            return set.comparator();
        }
        return source instanceof PriorityQueue<?> queue ? queue.comparator() : null;
    }

    public Comparator<? super E> comparator() {
        return order;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean offer(E element) {
        Objects.requireNonNull(element);
        changes++;
        if (size == heap.length) {
            heap = Arrays.copyOf(heap, size * 2);
        }
        // Even a first element must be comparable.
        raise(size, order == null ? (Comparable<?>) element : element);
        size++;
        return true;
    }

    @Override
    public E peek() {
        return (E) heap[0];
    }

    @Override
    public E poll() {
        return size == 0 ? null : removeAt(0);
    }

    @Override
    public boolean remove(Object element) {
        int index = Lists.indexOf(heap, size, element);
        if (index >= 0) {
            removeAt(index);
        }
        return index >= 0;
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter);
        Object[] kept = new Object[heap.length];
        int count = 0;
        for (E element : this) {
            if (!filter.test(element)) {
                kept[count++] = element;
            }
        }
        if (count == size) {
            return false;
        }
        heap = kept;
        size = count;
        changes++;
        heapify();
        return true;
    }

    @Override
    public void clear() {
        Arrays.fill(heap, null);
        size = 0;
        changes++;
    }

    @Override
    public Object[] toArray() {
        return Arrays.copyOf(heap, size);
    }

    @Override
    public Iterator<E> iterator() {
        return new Cursor();
    }

    private void heapify() {
        for (int i = size / 2 - 1; i >= 0; i--) {
            sink(i, heap[i]);
        }
    }

    private E removeAt(int index) {
        changes++;
        Object removed = heap[index];
        Object last = heap[--size];
        heap[size] = null;
        if (index < size && sink(index, last) == index) {
            raise(index, last);
        }
        return (E) removed;
    }

    private void raise(int hole, Object element) {
        while (hole > 0) {
            int parent = (hole - 1) >> 1;
            if (compare(element, heap[parent]) >= 0) {
                break;
            }
            heap[hole] = heap[parent];
            hole = parent;
        }
        heap[hole] = element;
    }

    private int sink(int hole, Object element) {
        for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
            if (child + 1 < size && compare(heap[child], heap[child + 1]) > 0) {
                child++;
            }
            if (compare(element, heap[child]) <= 0) {
                break;
            }
            heap[hole] = heap[child];
            hole = child;
        }
        heap[hole] = element;
        return hole;
    }

    private int compare(Object a, Object b) {
        return order == null ? ((Comparable<Object>) a).compareTo(b) : order.compare((E) a, (E) b);
    }

    /** Switches to a copy of the heap at the first removal, since that reorders the heap. */
    private final class Cursor implements Iterator<E> {
        private Object[] elements = heap;
        private int end = size;
        private int next;
        private Object current;
        private int expected = changes;

        @Override
        public boolean hasNext() {
            return next < (changes == expected ? end : size);
        }

        @Override
        public E next() {
            Checks.unchanged(changes, expected);
            Checks.more(next < end);
            current = elements[next++];
            return (E) current;
        }

        @Override
        public void remove() {
            Checks.unchanged(changes, expected);
            Checks.state(current != null);
            if (elements == heap) {
                elements = heap.clone();
            }
            int index = 0;
            while (heap[index] != current) {
                index++;
            }
            removeAt(index);
            current = null;
            expected = changes;
        }
    }

    @Override
    public Spliterator<E> spliterator() {
        return new IteratorSpliterator<>(this, Spliterator.NONNULL | Spliterator.SIZED | Spliterator.SUBSIZED, null)
                .failFast(() -> changes);
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        spliterator().forEachRemaining(Objects.requireNonNull(action));
    }
}
