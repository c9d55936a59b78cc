package jtvm.util;

import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.SortedSet;

/** A view of a sorted set that checks the class of what is put in. It is navigable if the set is. */
public final class CheckedSortedSet<E> extends CheckedSet<E> implements NavigableSet<E> {
    private final SortedSet<E> sorted;

    public CheckedSortedSet(SortedSet<E> sorted, Class<E> type) {
        super(sorted, type);
        this.sorted = sorted;
    }

    @Override
    public E lower(E element) {
        return navigable().lower(element);
    }

    @Override
    public E floor(E element) {
        return navigable().floor(element);
    }

    @Override
    public E ceiling(E element) {
        return navigable().ceiling(element);
    }

    @Override
    public E higher(E element) {
        return navigable().higher(element);
    }

    @Override
    public E pollFirst() {
        return navigable().pollFirst();
    }

    @Override
    public E pollLast() {
        return navigable().pollLast();
    }

    @Override
    public Iterator<E> descendingIterator() {
        return navigable().descendingIterator();
    }

    @Override
    public NavigableSet<E> descendingSet() {
        return new CheckedSortedSet<>(navigable().descendingSet(), type);
    }

    @Override
    public NavigableSet<E> subSet(E from, boolean fromInclusive, E to, boolean toInclusive) {
        return new CheckedSortedSet<>(navigable().subSet(from, fromInclusive, to, toInclusive), type);
    }

    @Override
    public NavigableSet<E> headSet(E to, boolean inclusive) {
        return new CheckedSortedSet<>(navigable().headSet(to, inclusive), type);
    }

    @Override
    public NavigableSet<E> tailSet(E from, boolean inclusive) {
        return new CheckedSortedSet<>(navigable().tailSet(from, inclusive), type);
    }

    @Override
    public Comparator<? super E> comparator() {
        return sorted.comparator();
    }

    @Override
    public E first() {
        return sorted.first();
    }

    @Override
    public E last() {
        return sorted.last();
    }

    @Override
    public SortedSet<E> subSet(E from, E to) {
        return new CheckedSortedSet<>(sorted.subSet(from, to), type);
    }

    @Override
    public SortedSet<E> headSet(E to) {
        return new CheckedSortedSet<>(sorted.headSet(to), type);
    }

    @Override
    public SortedSet<E> tailSet(E from) {
        return new CheckedSortedSet<>(sorted.tailSet(from), type);
    }

    private NavigableSet<E> navigable() {
        return (NavigableSet<E>) sorted;
    }
}
