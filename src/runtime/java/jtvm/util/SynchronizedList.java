package jtvm.util;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.ListIterator;
import java.util.RandomAccess;
import java.util.function.UnaryOperator;

/** A view of a list whose methods hold one monitor. */
public final class SynchronizedList<E> extends SynchronizedCollection<E>
        implements List<E>, RandomAccess {
    private final List<E> list;

    public SynchronizedList(List<E> list, Object monitor) {
        super(list, monitor);
        this.list = list;
    }

    @Override
    public E get(int index) {
        synchronized (monitor) {
            return list.get(index);
        }
    }

    @Override
    public E set(int index, E element) {
        synchronized (monitor) {
            return list.set(index, element);
        }
    }

    @Override
    public E remove(int index) {
        synchronized (monitor) {
            return list.remove(index);
        }
    }

    @Override
    public boolean addAll(int index, Collection<? extends E> other) {
        synchronized (monitor) {
            return list.addAll(index, other);
        }
    }

    @Override
    public int indexOf(Object element) {
        synchronized (monitor) {
            return list.indexOf(element);
        }
    }

    @Override
    public int lastIndexOf(Object element) {
        synchronized (monitor) {
            return list.lastIndexOf(element);
        }
    }

    @Override
    public int hashCode() {
        synchronized (monitor) {
            return list.hashCode();
        }
    }

    @Override
    public void add(int index, E element) {
        synchronized (monitor) {
            list.add(index, element);
        }
    }

    @Override
    public void sort(Comparator<? super E> order) {
        synchronized (monitor) {
            list.sort(order);
        }
    }

    @Override
    public void replaceAll(UnaryOperator<E> operator) {
        synchronized (monitor) {
            list.replaceAll(operator);
        }
    }

    @Override
    public boolean equals(Object other) {
        synchronized (monitor) {
            return other == this || list.equals(other);
        }
    }

    @Override
    public List<E> subList(int from, int to) {
        synchronized (monitor) {
            return new SynchronizedList<>(list.subList(from, to), monitor);
        }
    }

    @Override
    public ListIterator<E> listIterator() {
        return list.listIterator();
    }

    @Override
    public ListIterator<E> listIterator(int index) {
        return list.listIterator(index);
    }
}
