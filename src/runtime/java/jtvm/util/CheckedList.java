package jtvm.util;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** A view of a list that checks the class of what is put in. */
public final class CheckedList<E> extends CheckedCollection<E> implements List<E> {
    private final List<E> list;

    public CheckedList(List<E> list, Class<E> type) {
        super(list, type);
        this.list = list;
    }

    @Override
    public E get(int index) {
        return list.get(index);
    }

    @Override
    public E set(int index, E element) {
        return list.set(index, checked(element));
    }

    @Override
    public void add(int index, E element) {
        list.add(index, checked(element));
    }

    @Override
    public boolean addAll(int index, Collection<? extends E> other) {
        return list.addAll(index, checkedCopy(other));
    }

    @Override
    public E remove(int index) {
        return list.remove(index);
    }

    @Override
    public int indexOf(Object element) {
        return list.indexOf(element);
    }

    @Override
    public int lastIndexOf(Object element) {
        return list.lastIndexOf(element);
    }

    @Override
    public void sort(Comparator<? super E> order) {
        list.sort(order);
    }

    @Override
    public void replaceAll(UnaryOperator<E> operator) {
        Objects.requireNonNull(operator);
        list.replaceAll(element -> checked(operator.apply(element)));
    }

    @Override
    public List<E> subList(int from, int to) {
        return new CheckedList<>(list.subList(from, to), type);
    }

    @Override
    public boolean equals(Object other) {
        return other == this || list.equals(other);
    }

    @Override
    public int hashCode() {
        return list.hashCode();
    }

    @Override
    public ListIterator<E> listIterator() {
        return listIterator(0);
    }

    @Override
    public ListIterator<E> listIterator(int index) {
        ListIterator<E> cursor = list.listIterator(index);
        return new ListIterator<E>() {
            @Override
            public boolean hasNext() {
                return cursor.hasNext();
            }

            @Override
            public boolean hasPrevious() {
                return cursor.hasPrevious();
            }

            @Override
            public int nextIndex() {
                return cursor.nextIndex();
            }

            @Override
            public int previousIndex() {
                return cursor.previousIndex();
            }

            @Override
            public E next() {
                return cursor.next();
            }

            @Override
            public E previous() {
                return cursor.previous();
            }

            @Override
            public void remove() {
                cursor.remove();
            }

            @Override
            public void set(E element) {
                cursor.set(checked(element));
            }

            @Override
            public void add(E element) {
                cursor.add(checked(element));
            }
        };
    }
}
