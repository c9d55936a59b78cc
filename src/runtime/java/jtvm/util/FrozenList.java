package jtvm.util;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The unmodifiable list of List.of and Stream.toList. */
public final class FrozenList<E> extends AbstractList<E> implements RandomAccess, Serializable {
    private final Object[] elements;
    private final boolean admitsNull;

    private FrozenList(Object[] elements, boolean admitsNull) {
        this.elements = elements;
        this.admitsNull = admitsNull;
    }

    /** Takes the array over. */
    public static <E> List<E> of(Object... elements) {
        for (Object element : elements) {
            Objects.requireNonNull(element);
        }
        return new FrozenList<>(elements, false);
    }

    /** Takes the array over. */
    public static <E> List<E> ofNullable(Object[] elements) {
        return new FrozenList<>(elements, true);
    }

    public static <E> List<E> copyOf(Collection<? extends E> source) {
        return source instanceof FrozenList<?> list && !list.admitsNull
                ? (List<E>) list
                : of(source.toArray());
    }

    @Override
    public int size() {
        return elements.length;
    }

    @Override
    public E get(int index) {
        int size = elements.length;
        if ((index < 0 || index >= size) && (size == 1 || size == 2) && !admitsNull) {
            throw new IndexOutOfBoundsException("Index: " + index + " Size: " + size);
        }
        return (E) elements[index];
    }

    @Override
    public int indexOf(Object element) {
        return Lists.indexOf(
                elements, elements.length, admitsNull ? element : Objects.requireNonNull(element));
    }

    @Override
    public boolean contains(Object element) {
        return indexOf(element) >= 0;
    }

    @Override
    public Object[] toArray() {
        return elements.clone();
    }

    @Override
    public boolean remove(Object element) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean removeAll(Collection<?> other) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean retainAll(Collection<?> other) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean addAll(int index, Collection<? extends E> other) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Iterator<E> iterator() {
        return new Iterator<E>() {
            private int next;

            @Override
            public boolean hasNext() {
                return next < elements.length;
            }

            @Override
            public E next() {
                Checks.more(hasNext());
                return (E) elements[next++];
            }
        };
    }

    @Override
    public ListIterator<E> listIterator(int index) {
        return new ReadOnlyCursor<>(super.listIterator(index));
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void clear() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void sort(Comparator<? super E> order) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void replaceAll(UnaryOperator<E> operator) {
        throw new UnsupportedOperationException();
    }

    @Override
    public E removeFirst() {
        throw new UnsupportedOperationException();
    }

    @Override
    public E removeLast() {
        throw new UnsupportedOperationException();
    }

    @Override
    public List<E> reversed() {
        return new UnmodifiableList<>(ReversedList.of(this));
    }
}
