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

    public E get(int index) {
        synchronized (monitor) {
            return list.get(index);
        }
    }

    public E set(int index, E element) {
        synchronized (monitor) {
            return list.set(index, element);
        }
    }

    public E remove(int index) {
        synchronized (monitor) {
            return list.remove(index);
        }
    }

    public boolean addAll(int index, Collection<? extends E> other) {
        synchronized (monitor) {
            return list.addAll(index, other);
        }
    }

    public int indexOf(Object element) {
        synchronized (monitor) {
            return list.indexOf(element);
        }
    }

    public int lastIndexOf(Object element) {
        synchronized (monitor) {
            return list.lastIndexOf(element);
        }
    }

    public int hashCode() {
        synchronized (monitor) {
            return list.hashCode();
        }
    }

    public void add(int index, E element) {
        synchronized (monitor) {
            list.add(index, element);
        }
    }

    public void sort(Comparator<? super E> order) {
        synchronized (monitor) {
            list.sort(order);
        }
    }

    public void replaceAll(UnaryOperator<E> operator) {
        synchronized (monitor) {
            list.replaceAll(operator);
        }
    }

    public boolean equals(Object other) {
        synchronized (monitor) {
            return other == this || list.equals(other);
        }
    }

    public List<E> subList(int from, int to) {
        synchronized (monitor) {
            return new SynchronizedList<>(list.subList(from, to), monitor);
        }
    }

    public ListIterator<E> listIterator() {
        return list.listIterator();
    }

    public ListIterator<E> listIterator(int index) {
        return list.listIterator(index);
    }
}
