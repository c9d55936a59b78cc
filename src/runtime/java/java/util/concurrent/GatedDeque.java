package java.util.concurrent;

import java.util.Deque;
import java.util.Iterator;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** A gated queue with the methods of Deque. */
@Concurrent
abstract class GatedDeque<E> extends GatedQueue<E> implements Deque<E> {
    GatedDeque(int capacity) {
        super(new ParcelList<E>(), capacity);
    }

    @Override
    public void addFirst(E element) {
        if (!offerFirst(element)) {
            throw new IllegalStateException("Deque full");
        }
    }

    @Override
    public boolean offerFirst(E element) {
        return offerAt(true, element);
    }

    @Override
    public E removeFirst() {
        return Checks.present(pollFirst());
    }

    @Override
    public E pollFirst() {
        return pollAt(true);
    }

    @Override
    public E getFirst() {
        return Checks.present(peekFirst());
    }

    @Override
    public E peekFirst() {
        return peek();
    }

    @Override
    public boolean removeFirstOccurrence(Object element) {
        return removeEqual(true, element);
    }

    @Override
    public void addLast(E element) {
        if (!offerLast(element)) {
            throw new IllegalStateException("Deque full");
        }
    }

    @Override
    public boolean offerLast(E element) {
        return offerAt(false, element);
    }

    @Override
    public E removeLast() {
        return Checks.present(pollLast());
    }

    @Override
    public E pollLast() {
        return pollAt(false);
    }

    @Override
    public E getLast() {
        return Checks.present(peekLast());
    }

    @Override
    public E peekLast() {
        synchronized (gate) {
            gate.awaitOwner();
            return Parcel.openOrNull(ends().peekAt(false));
        }
    }

    @Override
    public boolean removeLastOccurrence(Object element) {
        return removeEqual(false, element);
    }

    @Override
    public boolean add(E element) {
        addLast(element);
        return true;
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
    public Iterator<E> descendingIterator() {
        return cursor(false, QueueCursor.Reading.AHEAD);
    }
}
