package jtvm.util;

import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.Deque;
import java.util.Iterator;
import java.util.Objects;

/** A view of a deque as a queue that gives back the newest element first. */
public final class LifoQueue<E> extends AbstractQueue<E> implements Serializable {
    private final Deque<E> deque;

    public LifoQueue(Deque<E> deque) {
        this.deque = Objects.requireNonNull(deque);
    }

    @Override
    public boolean add(E element) {
        deque.addFirst(element);
        return true;
    }

    @Override
    public boolean offer(E element) {
        return deque.offerFirst(element);
    }

    @Override
    public E poll() {
        return deque.pollFirst();
    }

    @Override
    public E remove() {
        return deque.removeFirst();
    }

    @Override
    public E peek() {
        return deque.peekFirst();
    }

    @Override
    public E element() {
        return deque.getFirst();
    }

    @Override
    public boolean remove(Object element) {
        return deque.remove(element);
    }

    @Override
    public void clear() {
        deque.clear();
    }

    @Override
    public int size() {
        return deque.size();
    }

    @Override
    public Iterator<E> iterator() {
        return deque.iterator();
    }
}
