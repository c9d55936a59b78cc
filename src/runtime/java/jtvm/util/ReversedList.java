package jtvm.util;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** A view of a list from its last element to its first. */
public class ReversedList<E> extends AbstractList<E> {
    private final List<E> list;

    protected ReversedList(List<E> list) {
        this.list = list;
    }

    public static <E> List<E> of(List<E> list) {
        return list instanceof RandomAccess ? new Indexed<>(list) : new ReversedList<>(list);
    }

    @Override
    public int size() {
        return list.size();
    }

    @Override
    public E get(int index) {
        return list.get(mirrored(index));
    }

    @Override
    public E set(int index, E element) {
        return list.set(mirrored(index), element);
    }

    @Override
    public boolean add(E element) {
        list.add(0, element);
        return true;
    }

    @Override
    public void add(int index, E element) {
        Checks.position(index, size());
        list.add(size() - index, element);
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        return list.addAll(0, new ArrayList<E>(other).reversed());
    }

    @Override
    public boolean addAll(int index, Collection<? extends E> other) {
        Checks.position(index, size());
        return list.addAll(size() - index, new ArrayList<E>(other).reversed());
    }

    @Override
    public E remove(int index) {
        return list.remove(mirrored(index));
    }

    @Override
    public boolean remove(Object element) {
        int index = list.lastIndexOf(element);
        if (index >= 0) {
            list.remove(index);
        }
        return index >= 0;
    }

    @Override
    public boolean removeAll(Collection<?> other) {
        return list.removeAll(other);
    }

    @Override
    public boolean retainAll(Collection<?> other) {
        return list.retainAll(other);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return list.removeIf(filter);
    }

    @Override
    public void replaceAll(UnaryOperator<E> operator) {
        list.replaceAll(operator);
    }

    @Override
    public void sort(Comparator<? super E> order) {
        list.sort(Collections.reverseOrder(order));
    }

    @Override
    public void clear() {
        list.clear();
    }

    @Override
    public Iterator<E> iterator() {
        return listIterator(0);
    }

    @Override
    public ListIterator<E> listIterator(int index) {
        return new ReversedCursor<>(list, index);
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED);
    }

    @Override
    public List<E> subList(int from, int to) {
        int size = size();
        Objects.checkFromToIndex(from, to, size);
        return of(list.subList(size - to, size - from));
    }

    @Override
    public List<E> reversed() {
        return list;
    }

    private int mirrored(int index) {
        int size = size();
        return size - 1 - Objects.checkIndex(index, size);
    }

    private static final class Indexed<E> extends ReversedList<E> implements RandomAccess {
        Indexed(List<E> list) {
            super(list);
        }
    }
}
