package jtvm.util;

import java.util.Comparator;
import java.util.SortedSet;

/** A view of a sorted set whose methods hold one monitor. */
public class SynchronizedSortedSet<E> extends SynchronizedSet<E> implements SortedSet<E> {
    private final SortedSet<E> set;

    public SynchronizedSortedSet(SortedSet<E> set, Object monitor) {
        super(set, monitor);
        this.set = set;
    }

    @Override
    public Comparator<? super E> comparator() {
        return set.comparator();
    }

    @Override
    public E first() {
        synchronized (monitor) {
            return set.first();
        }
    }

    @Override
    public E last() {
        synchronized (monitor) {
            return set.last();
        }
    }

    @Override
    public SortedSet<E> subSet(E from, E to) {
        synchronized (monitor) {
            return new SynchronizedSortedSet<>(set.subSet(from, to), monitor);
        }
    }

    @Override
    public SortedSet<E> headSet(E to) {
        synchronized (monitor) {
            return new SynchronizedSortedSet<>(set.headSet(to), monitor);
        }
    }

    @Override
    public SortedSet<E> tailSet(E from) {
        synchronized (monitor) {
            return new SynchronizedSortedSet<>(set.tailSet(from), monitor);
        }
    }
}
