package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.RandomAccess;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import jtvm.util.FrozenList;
import jtvm.util.UnmodifiableList;

/** A thread-safe list whose readers see an array that never changes. */
public class CopyOnWriteArrayList<E> implements List<E>, RandomAccess, Cloneable, Serializable {
    private final Object writers = new Object();
    private volatile Object[] elements;

    public CopyOnWriteArrayList() {
        elements = new Object[0];
    }

    public CopyOnWriteArrayList(Collection<? extends E> source) {
        elements = new ArrayList<E>(source).toArray();
    }

    public CopyOnWriteArrayList(E[] source) {
        elements = Arrays.copyOf(source, source.length, Object[].class);
    }

    public int size() {
        return elements.length;
    }

    public boolean isEmpty() {
        return size() == 0;
    }

    public E get(int index) {
        return (E) elements[index];
    }

    public boolean contains(Object element) {
        return snapshot().contains(element);
    }

    public boolean containsAll(Collection<?> other) {
        return snapshot().containsAll(other);
    }

    public int indexOf(Object element) {
        return snapshot().indexOf(element);
    }

    public int lastIndexOf(Object element) {
        return snapshot().lastIndexOf(element);
    }

    public Object[] toArray() {
        return snapshot().toArray();
    }

    public <T> T[] toArray(T[] target) {
        return snapshot().toArray(target);
    }

    public Iterator<E> iterator() {
        return snapshot().iterator();
    }

    public ListIterator<E> listIterator() {
        return snapshot().listIterator();
    }

    public ListIterator<E> listIterator(int index) {
        return snapshot().listIterator(index);
    }

    public Stream<E> stream() {
        return snapshot().stream();
    }

    public int hashCode() {
        return snapshot().hashCode();
    }

    public String toString() {
        return snapshot().toString();
    }

    public boolean equals(Object other) {
        return other == this || snapshot().equals(other);
    }

    public Object clone() {
        return new CopyOnWriteArrayList<E>(this);
    }

    public boolean add(E element) {
        synchronized (writers) {
            Object[] old = elements;
            Object[] longer = Arrays.copyOf(old, old.length + 1);
            longer[old.length] = element;
            elements = longer;
            return true;
        }
    }

    public boolean addIfAbsent(E element) {
        synchronized (writers) {
            return !contains(element) && add(element);
        }
    }

    public int addAllAbsent(Collection<? extends E> other) {
        return edit(
                copy -> {
                    int before = copy.size();
                    for (E element : other) {
                        if (!copy.contains(element)) {
                            copy.add(element);
                        }
                    }
                    return copy.size() - before;
                });
    }

    public E set(int index, E element) {
        return edit(copy -> copy.set(index, element));
    }

    public E remove(int index) {
        return edit(copy -> copy.remove(index));
    }

    public boolean remove(Object element) {
        return edit(copy -> copy.remove(element));
    }

    public boolean addAll(Collection<? extends E> other) {
        return edit(copy -> copy.addAll(other));
    }

    public boolean addAll(int index, Collection<? extends E> other) {
        return edit(copy -> copy.addAll(index, other));
    }

    public boolean removeAll(Collection<?> other) {
        return edit(copy -> copy.removeAll(other));
    }

    public boolean retainAll(Collection<?> other) {
        return edit(copy -> copy.retainAll(other));
    }

    public boolean removeIf(Predicate<? super E> filter) {
        return edit(copy -> copy.removeIf(filter));
    }

    public void add(int index, E element) {
        edit(
                copy -> {
                    copy.add(index, element);
                    return null;
                });
    }

    public void sort(Comparator<? super E> order) {
        edit(
                copy -> {
                    copy.sort(order);
                    return null;
                });
    }

    public void replaceAll(UnaryOperator<E> operator) {
        edit(
                copy -> {
                    copy.replaceAll(operator);
                    return null;
                });
    }

    public void clear() {
        edit(
                copy -> {
                    copy.clear();
                    return null;
                });
    }

    public List<E> subList(int from, int to) {
        return new AbstractList<E>() {
            private final List<E> whole = CopyOnWriteArrayList.this;

            public int size() {
                return whole.size();
            }

            public E get(int index) {
                return whole.get(index);
            }

            public E set(int index, E element) {
                return whole.set(index, element);
            }

            public void add(int index, E element) {
                whole.add(index, element);
            }

            public E remove(int index) {
                return whole.remove(index);
            }
        }.subList(from, to);
    }

    private List<E> snapshot() {
        return new UnmodifiableList<E>(FrozenList.<E>ofNullable(elements));
    }

    private <R> R edit(Function<List<E>, R> change) {
        synchronized (writers) {
            List<E> copy = new ArrayList<>(snapshot());
            R result = change.apply(copy);
            elements = copy.toArray();
            return result;
        }
    }
}
