package java.util;

import jtvm.util.ReversedCursor;

/** A view of a linked list from its last element to its first. The ring that it inherits stays empty. */
final class ReversedLinkedList<E> extends LinkedList<E> {
    private final LinkedList<E> list;

    ReversedLinkedList(LinkedList<E> list) {
        this.list = list;
    }

    @Override
    public int size() {
        return list.size();
    }

    @Override
    public E get(int index) {
        return list.get(size() - 1 - Objects.checkIndex(index, size()));
    }

    @Override
    public boolean add(E element) {
        list.addFirst(element);
        return true;
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        return addAll(size(), other);
    }

    @Override
    public void addFirst(E element) {
        list.addLast(element);
    }

    @Override
    public void addLast(E element) {
        list.addFirst(element);
    }

    @Override
    public E removeFirst() {
        return list.removeLast();
    }

    @Override
    public E removeLast() {
        return list.removeFirst();
    }

    @Override
    public E pollFirst() {
        return list.pollLast();
    }

    @Override
    public E pollLast() {
        return list.pollFirst();
    }

    @Override
    public E getFirst() {
        return list.getLast();
    }

    @Override
    public E getLast() {
        return list.getFirst();
    }

    @Override
    public E peekFirst() {
        return list.peekLast();
    }

    @Override
    public E peekLast() {
        return list.peekFirst();
    }

    @Override
    public void clear() {
        list.clear();
    }

    @Override
    public ListIterator<E> listIterator(int index) {
        return new ReversedCursor<>(list, index);
    }

    @Override
    public Iterator<E> descendingIterator() {
        return list.iterator();
    }

    @Override
    public LinkedList<E> reversed() {
        return list;
    }
}
