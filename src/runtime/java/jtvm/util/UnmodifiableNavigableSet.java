package jtvm.util;

import java.util.Iterator;
import java.util.NavigableSet;

/** A view of a navigable set that refuses every change. */
public final class UnmodifiableNavigableSet<E> extends UnmodifiableSortedSet<E> implements NavigableSet<E> {
    private final NavigableSet<E> set;

    public UnmodifiableNavigableSet(NavigableSet<E> set) {
        super(set);
        this.set = set;
    }

    @Override
    public E lower(E element) {
        return set.lower(element);
    }

    @Override
    public E floor(E element) {
        return set.floor(element);
    }

    @Override
    public E ceiling(E element) {
        return set.ceiling(element);
    }

    @Override
    public E higher(E element) {
        return set.higher(element);
    }

    @Override
    public E pollFirst() {
        throw new UnsupportedOperationException();
    }

    @Override
    public E pollLast() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Iterator<E> descendingIterator() {
        return descendingSet().iterator();
    }

    @Override
    public NavigableSet<E> descendingSet() {
        return new UnmodifiableNavigableSet<>(set.descendingSet());
    }

    @Override
    public NavigableSet<E> subSet(E from, boolean fromInclusive, E to, boolean toInclusive) {
        return new UnmodifiableNavigableSet<>(set.subSet(from, fromInclusive, to, toInclusive));
    }

    @Override
    public NavigableSet<E> headSet(E to, boolean inclusive) {
        return new UnmodifiableNavigableSet<>(set.headSet(to, inclusive));
    }

    @Override
    public NavigableSet<E> tailSet(E from, boolean inclusive) {
        return new UnmodifiableNavigableSet<>(set.tailSet(from, inclusive));
    }
}
