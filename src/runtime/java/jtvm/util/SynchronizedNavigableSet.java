package jtvm.util;

import java.util.Iterator;
import java.util.NavigableSet;

/** A view of a navigable set whose methods hold one monitor. */
public final class SynchronizedNavigableSet<E> extends SynchronizedSortedSet<E> implements NavigableSet<E> {
    private final NavigableSet<E> set;

    public SynchronizedNavigableSet(NavigableSet<E> set, Object monitor) {
        super(set, monitor);
        this.set = set;
    }

    @Override
    public E lower(E element) {
        synchronized (monitor) {
            return set.lower(element);
        }
    }

    @Override
    public E floor(E element) {
        synchronized (monitor) {
            return set.floor(element);
        }
    }

    @Override
    public E ceiling(E element) {
        synchronized (monitor) {
            return set.ceiling(element);
        }
    }

    @Override
    public E higher(E element) {
        synchronized (monitor) {
            return set.higher(element);
        }
    }

    @Override
    public E pollFirst() {
        synchronized (monitor) {
            return set.pollFirst();
        }
    }

    @Override
    public E pollLast() {
        synchronized (monitor) {
            return set.pollLast();
        }
    }

    @Override
    public Iterator<E> descendingIterator() {
        synchronized (monitor) {
            return set.descendingIterator();
        }
    }

    @Override
    public NavigableSet<E> descendingSet() {
        synchronized (monitor) {
            return new SynchronizedNavigableSet<>(set.descendingSet(), monitor);
        }
    }

    @Override
    public NavigableSet<E> subSet(E from, boolean fromInclusive, E to, boolean toInclusive) {
        synchronized (monitor) {
            return new SynchronizedNavigableSet<>(set.subSet(from, fromInclusive, to, toInclusive), monitor);
        }
    }

    @Override
    public NavigableSet<E> headSet(E to, boolean inclusive) {
        synchronized (monitor) {
            return new SynchronizedNavigableSet<>(set.headSet(to, inclusive), monitor);
        }
    }

    @Override
    public NavigableSet<E> tailSet(E from, boolean inclusive) {
        synchronized (monitor) {
            return new SynchronizedNavigableSet<>(set.tailSet(from, inclusive), monitor);
        }
    }
}
