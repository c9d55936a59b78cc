package java.util;

import java.io.Serializable;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.Checks;
import jtvm.util.Lists;
import jtvm.util.Maps;

/** A deque in a circular array that grows. */
@Rules(calls = @Calls(to = "<init>", does = {Effect.WRITES, Effect.COMPARES}))
public class ArrayDeque<E> extends AbstractCollection<E>
        implements Deque<E>, Cloneable, Serializable {
    /** Its length is a power of two, and its unused slots are null. */
    private Object[] ring;

    private int head;
    private int size;
    private int changes;

    public ArrayDeque() {
        ring = new Object[8];
    }

    public ArrayDeque(int capacity) {
        ring = new Object[Maps.tableLength(capacity)];
    }

    public ArrayDeque(Collection<? extends E> source) {
        this();
        addAll(source);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean isEmpty() {
        return size == 0;
    }

    @Override
    public void addFirst(E element) {
        makeRoom(element);
        head = slot(-1);
        ring[head] = element;
        size++;
    }

    @Override
    public void addLast(E element) {
        makeRoom(element);
        ring[slot(size)] = element;
        size++;
    }

    @Override
    public E pollFirst() {
        if (size == 0) {
            return null;
        }
        E element = vacate(head);
        head = slot(1);
        return element;
    }

    @Override
    public E pollLast() {
        return size == 0 ? null : vacate(slot(size - 1));
    }

    @Override
    public E peekFirst() {
        return (E) ring[head];
    }

    @Override
    public E peekLast() {
        return (E) ring[slot(size - 1)];
    }

    @Override
    public boolean offerFirst(E element) {
        addFirst(element);
        return true;
    }

    @Override
    public E removeFirst() {
        return Checks.present(pollFirst());
    }

    @Override
    public E getFirst() {
        return Checks.present(peekFirst());
    }

    @Override
    public boolean removeFirstOccurrence(Object element) {
        return Lists.removeFirstMatch(iterator(), element);
    }

    @Override
    public boolean offerLast(E element) {
        addLast(element);
        return true;
    }

    @Override
    public E removeLast() {
        return Checks.present(pollLast());
    }

    @Override
    public E getLast() {
        return Checks.present(peekLast());
    }

    @Override
    public boolean removeLastOccurrence(Object element) {
        return Lists.removeFirstMatch(descendingIterator(), element);
    }

    @Override
    public boolean add(E element) {
        addLast(element);
        return true;
    }

    @Override
    public boolean offer(E element) {
        return offerLast(element);
    }

    @Override
    public E remove() {
        return removeFirst();
    }

    @Override
    public E poll() {
        return pollFirst();
    }

    @Override
    public E element() {
        return getFirst();
    }

    @Override
    public E peek() {
        return peekFirst();
    }

    @Override
    public void push(E element) {
        addFirst(element);
    }

    @Override
    public E pop() {
        return removeFirst();
    }

    @Override
    public void clear() {
        Arrays.fill(ring, null);
        head = 0;
        size = 0;
        changes++;
    }

    @Override
    public Iterator<E> iterator() {
        return new Cursor(false);
    }

    @Override
    public Iterator<E> descendingIterator() {
        return new Cursor(true);
    }

    @Override
    public ArrayDeque<E> clone() {
        return new ArrayDeque<>(this);
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL);
    }

    private int slot(int index) {
        return (head + index) & (ring.length - 1);
    }

    private E vacate(int slot) {
        Object element = ring[slot];
        ring[slot] = null;
        size--;
        changes++;
        return (E) element;
    }

    private void makeRoom(E element) {
        Objects.requireNonNull(element);
        changes++;
        if (size == ring.length) {
            grow();
        }
    }

    private void grow() {
        Object[] larger = new Object[size * 2];
        System.arraycopy(ring, head, larger, 0, size - head);
        System.arraycopy(ring, 0, larger, size - head, head);
        ring = larger;
        head = 0;
    }

    private void removeAt(int index) {
        if (index == 0) {
            pollFirst();
            return;
        }
        for (int i = index + 1; i < size; i++) {
            ring[slot(i - 1)] = ring[slot(i)];
        }
        vacate(slot(size - 1));
    }

    private final class Cursor implements Iterator<E> {
        private final boolean descending;
        private int remaining = size;
        private int current = -1;
        private int expected = changes;

        Cursor(boolean descending) {
            this.descending = descending;
        }

        @Override
        public boolean hasNext() {
            return remaining > 0;
        }

        @Override
        public E next() {
            Checks.more(remaining > 0);
            Checks.unchanged(changes, expected);
            current = descending ? remaining - 1 : size - remaining;
            remaining--;
            return (E) ring[slot(current)];
        }

        @Override
        public void remove() {
            Checks.state(current >= 0);
            removeAt(current);
            current = -1;
            expected = changes;
        }
    }
}
