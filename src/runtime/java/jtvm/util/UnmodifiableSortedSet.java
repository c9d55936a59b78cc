package jtvm.util;

import java.util.Comparator;
import java.util.SortedSet;

/** A view of a sorted set that refuses every change. */
public class UnmodifiableSortedSet<E> extends UnmodifiableSet<E> implements SortedSet<E> {
    private final SortedSet<E> set;

    public UnmodifiableSortedSet(SortedSet<E> set) {
        super(set);
        this.set = set;
    }

    @Override
    public Comparator<? super E> comparator() {
        return set.comparator();
    }

    @Override
    public E first() {
        return set.first();
    }

    @Override
    public E last() {
        return set.last();
    }

    @Override
    public SortedSet<E> subSet(E from, E to) {
        return new UnmodifiableSortedSet<>(set.subSet(from, to));
    }

    @Override
    public SortedSet<E> headSet(E to) {
        return new UnmodifiableSortedSet<>(set.headSet(to));
    }

    @Override
    public SortedSet<E> tailSet(E from) {
        return new UnmodifiableSortedSet<>(set.tailSet(from));
    }
}
