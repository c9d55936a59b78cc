package jtvm.util;

import java.util.AbstractCollection;
import java.util.Deque;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;

/** A view of a deque with its two ends exchanged. */
public final class ReversedDeque<E> extends AbstractCollection<E> implements Deque<E> {
    private final Deque<E> deque;

    public ReversedDeque(Deque<E> deque) {
        this.deque = deque;
    }

    @Override
    public int size() {
        return deque.size();
    }

    @Override
    public boolean contains(Object element) {
        return deque.contains(element);
    }

    @Override
    public void clear() {
        deque.clear();
    }

    @Override
    public Iterator<E> iterator() {
        return deque.descendingIterator();
    }

    @Override
    public Iterator<E> descendingIterator() {
        return deque.iterator();
    }

    @Override
    public void addFirst(E element) {
        deque.addLast(element);
    }

    @Override
    public void addLast(E element) {
        deque.addFirst(element);
    }

    @Override
    public boolean offerFirst(E element) {
        return deque.offerLast(element);
    }

    @Override
    public boolean offerLast(E element) {
        return deque.offerFirst(element);
    }

    @Override
    public E removeFirst() {
        return deque.removeLast();
    }

    @Override
    public E removeLast() {
        return deque.removeFirst();
    }

    @Override
    public E pollFirst() {
        return deque.pollLast();
    }

    @Override
    public E pollLast() {
        return deque.pollFirst();
    }

    @Override
    public E getFirst() {
        return deque.getLast();
    }

    @Override
    public E getLast() {
        return deque.getFirst();
    }

    @Override
    public E peekFirst() {
        return deque.peekLast();
    }

    @Override
    public E peekLast() {
        return deque.peekFirst();
    }

    @Override
    public boolean removeFirstOccurrence(Object element) {
        return deque.removeLastOccurrence(element);
    }

    @Override
    public boolean removeLastOccurrence(Object element) {
        return deque.removeFirstOccurrence(element);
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
    public E remove() {
        return deque.removeLast();
    }

    @Override
    public boolean remove(Object element) {
        return deque.removeLastOccurrence(element);
    }

    @Override
    public E poll() {
        return deque.pollLast();
    }

    @Override
    public E element() {
        return deque.getLast();
    }

    @Override
    public E peek() {
        return deque.peekLast();
    }

    @Override
    public void push(E element) {
        deque.addLast(element);
    }

    @Override
    public E pop() {
        return deque.removeLast();
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliteratorUnknownSize(iterator(), Spliterator.ORDERED);
    }

    @Override
    public Deque<E> reversed() {
        return deque;
    }
}
