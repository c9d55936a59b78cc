package java.util;

import java.io.Serializable;
import jtvm.util.Checks;
import jtvm.util.Lists;
import jtvm.util.Maps;

/** A deque in a circular array that grows. */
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

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public void addFirst(E element) {
        makeRoom(element);
        head = slot(-1);
        ring[head] = element;
        size++;
    }

    public void addLast(E element) {
        makeRoom(element);
        ring[slot(size)] = element;
        size++;
    }

    public E pollFirst() {
        if (size == 0) {
            return null;
        }
        E element = vacate(head);
        head = slot(1);
        return element;
    }

    public E pollLast() {
        return size == 0 ? null : vacate(slot(size - 1));
    }

    public E peekFirst() {
        return (E) ring[head];
    }

    public E peekLast() {
        return (E) ring[slot(size - 1)];
    }

    public boolean offerFirst(E element) {
        addFirst(element);
        return true;
    }

    public E removeFirst() {
        return Checks.present(pollFirst());
    }

    public E getFirst() {
        return Checks.present(peekFirst());
    }

    public boolean removeFirstOccurrence(Object element) {
        return Lists.removeFirstMatch(iterator(), element);
    }

    public boolean offerLast(E element) {
        addLast(element);
        return true;
    }

    public E removeLast() {
        return Checks.present(pollLast());
    }

    public E getLast() {
        return Checks.present(peekLast());
    }

    public boolean removeLastOccurrence(Object element) {
        return Lists.removeFirstMatch(descendingIterator(), element);
    }

    public boolean add(E element) {
        addLast(element);
        return true;
    }

    public boolean offer(E element) {
        return offerLast(element);
    }

    public E remove() {
        return removeFirst();
    }

    public E poll() {
        return pollFirst();
    }

    public E element() {
        return getFirst();
    }

    public E peek() {
        return peekFirst();
    }

    public void push(E element) {
        addFirst(element);
    }

    public E pop() {
        return removeFirst();
    }

    public void clear() {
        Arrays.fill(ring, null);
        head = 0;
        size = 0;
        changes++;
    }

    public Iterator<E> iterator() {
        return new Cursor(false);
    }

    public Iterator<E> descendingIterator() {
        return new Cursor(true);
    }

    public ArrayDeque<E> clone() {
        return new ArrayDeque<>(this);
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

        public boolean hasNext() {
            return remaining > 0;
        }

        public E next() {
            Checks.more(remaining > 0);
            Checks.unchanged(changes, expected);
            current = descending ? remaining - 1 : size - remaining;
            remaining--;
            return (E) ring[slot(current)];
        }

        public void remove() {
            Checks.state(current >= 0);
            removeAt(current);
            current = -1;
            expected = changes;
        }
    }
}
