package jtvm.util;

import java.util.AbstractList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.ListIterator;
import java.util.RandomAccess;
import java.util.function.UnaryOperator;

/** A view of a list that refuses every change. */
public final class UnmodifiableList<E> extends UnmodifiableCollection<E>
        implements List<E>, RandomAccess {
    private final List<? extends E> list;

    public UnmodifiableList(List<? extends E> list) {
        super(list);
        this.list = list;
    }

    public E get(int index) {
        return list.get(index);
    }

    public int indexOf(Object element) {
        return list.indexOf(element);
    }

    public int lastIndexOf(Object element) {
        return list.lastIndexOf(element);
    }

    public int hashCode() {
        return list.hashCode();
    }

    public boolean equals(Object other) {
        return other == this || list.equals(other);
    }

    public List<E> subList(int from, int to) {
        return new UnmodifiableList<>(list.subList(from, to));
    }

    public ListIterator<E> listIterator() {
        return listIterator(0);
    }

    public ListIterator<E> listIterator(int index) {
        return new AbstractList<E>() {
            public E get(int position) {
                return list.get(position);
            }

            public int size() {
                return list.size();
            }
        }.listIterator(index);
    }

    public E set(int index, E element) {
        throw new UnsupportedOperationException();
    }

    public void add(int index, E element) {
        throw new UnsupportedOperationException();
    }

    public E remove(int index) {
        throw new UnsupportedOperationException();
    }

    public boolean addAll(int index, Collection<? extends E> other) {
        throw new UnsupportedOperationException();
    }

    public void sort(Comparator<? super E> order) {
        throw new UnsupportedOperationException();
    }

    public void replaceAll(UnaryOperator<E> operator) {
        throw new UnsupportedOperationException();
    }
}
