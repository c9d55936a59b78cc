package jtvm.util;

import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SortedSet;

/** A view of a sorted set that cannot be walked backwards, so that each iteration begins with a copy. */
public final class ReversedSortedSet<E> extends AbstractSet<E> implements SortedSet<E> {
    private final SortedSet<E> set;
    private final DescendingRange<E> range;

    public ReversedSortedSet(SortedSet<E> set) {
        this(set, new DescendingRange<>(set.comparator()));
    }

    private ReversedSortedSet(SortedSet<E> set, DescendingRange<E> range) {
        this.set = set;
        this.range = range;
    }

    @Override
    public int size() {
        return elements().size();
    }

    @Override
    public Iterator<E> iterator() {
        return new SnapshotIterator<>(elements().toArray(), set::remove);
    }

    @Override
    public boolean contains(Object element) {
        return range.contains(element) && set.contains(element);
    }

    @Override
    public boolean add(E element) {
        return set.add(range.check(element));
    }

    @Override
    public boolean remove(Object element) {
        return range.contains(element) && set.remove(element);
    }

    @Override
    public Comparator<? super E> comparator() {
        return range.order;
    }

    @Override
    public E first() {
        return elements().getFirst();
    }

    @Override
    public E last() {
        return elements().getLast();
    }

    @Override
    public SortedSet<E> subSet(E from, E to) {
        return new ReversedSortedSet<>(set, range.from(from).before(to));
    }

    @Override
    public SortedSet<E> headSet(E to) {
        return new ReversedSortedSet<>(set, range.before(to));
    }

    @Override
    public SortedSet<E> tailSet(E from) {
        return new ReversedSortedSet<>(set, range.from(from));
    }

    private List<E> elements() {
        List<E> shown = new ArrayList<>(set);
        shown.removeIf(element -> !range.contains(element));
        return shown.reversed();
    }
}
