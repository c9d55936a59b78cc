package java.util.concurrent;

import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedList;
import jtvm.util.Checks;

/** A gated queue with the methods of Deque. */
abstract class GatedDeque<E> extends GatedQueue<E> implements Deque<E> {
    GatedDeque(int capacity) {
        super(new LinkedList<>(), capacity);
    }

    public void addFirst(E element) {
        if (!offerFirst(element)) {
            throw new IllegalStateException("Deque full");
        }
    }

    public boolean offerFirst(E element) {
        return offerAt(true, element);
    }

    public E removeFirst() {
        return Checks.present(pollFirst());
    }

    public E pollFirst() {
        return pollAt(true);
    }

    public E getFirst() {
        return Checks.present(peekFirst());
    }

    public E peekFirst() {
        synchronized (gate) {
            return Parcel.openOrNull(ends().peekFirst());
        }
    }

    public boolean removeFirstOccurrence(Object element) {
        return element != null && removeFirstThat(true, parcel -> element.equals(parcel.open()));
    }

    public void addLast(E element) {
        if (!offerLast(element)) {
            throw new IllegalStateException("Deque full");
        }
    }

    public boolean offerLast(E element) {
        return offerAt(false, element);
    }

    public E removeLast() {
        return Checks.present(pollLast());
    }

    public E pollLast() {
        return pollAt(false);
    }

    public E getLast() {
        return Checks.present(peekLast());
    }

    public E peekLast() {
        synchronized (gate) {
            return Parcel.openOrNull(ends().peekLast());
        }
    }

    public boolean removeLastOccurrence(Object element) {
        return element != null && removeFirstThat(false, parcel -> element.equals(parcel.open()));
    }

    public boolean add(E element) {
        addLast(element);
        return true;
    }

    public void push(E element) {
        addFirst(element);
    }

    public E pop() {
        return removeFirst();
    }

    public Iterator<E> descendingIterator() {
        return snapshot(false);
    }
}
