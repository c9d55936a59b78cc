package jtvm.util;

import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.SortedSet;

/** The key view of a navigable map. */
public final class SortedKeySet<E> extends KeySet<E> implements NavigableSet<E> {
    private final NavigableMap<E, Object> map;

    /** The value that add stores, or null if the view does not allow add. */
    private final Object filler;

    public SortedKeySet(NavigableMap<E, ?> map) {
        this(map, null);
    }

    public SortedKeySet(NavigableMap<E, ?> map, Object filler) {
        super(map);
        this.map = (NavigableMap<E, Object>) map;
        this.filler = filler;
    }

    @Override
    public boolean add(E element) {
        return filler == null ? super.add(element) : map.put(element, filler) == null;
    }

    @Override
    public boolean isEmpty() {
        return map.isEmpty();
    }

    @Override
    public Comparator<? super E> comparator() {
        return map.comparator();
    }

    @Override
    public E first() {
        return map.firstKey();
    }

    @Override
    public E last() {
        return map.lastKey();
    }

    @Override
    public E lower(E element) {
        return map.lowerKey(element);
    }

    @Override
    public E floor(E element) {
        return map.floorKey(element);
    }

    @Override
    public E ceiling(E element) {
        return map.ceilingKey(element);
    }

    @Override
    public E higher(E element) {
        return map.higherKey(element);
    }

    @Override
    public E pollFirst() {
        return Maps.keyOrNull(map.pollFirstEntry());
    }

    @Override
    public E pollLast() {
        return Maps.keyOrNull(map.pollLastEntry());
    }

    @Override
    public Iterator<E> descendingIterator() {
        return descendingSet().iterator();
    }

    @Override
    public NavigableSet<E> descendingSet() {
        return new SortedKeySet<>(map.descendingMap(), filler);
    }

    @Override
    public NavigableSet<E> subSet(E from, boolean fromInclusive, E to, boolean toInclusive) {
        return new SortedKeySet<>(map.subMap(from, fromInclusive, to, toInclusive), filler);
    }

    @Override
    public NavigableSet<E> headSet(E to, boolean inclusive) {
        return new SortedKeySet<>(map.headMap(to, inclusive), filler);
    }

    @Override
    public NavigableSet<E> tailSet(E from, boolean inclusive) {
        return new SortedKeySet<>(map.tailMap(from, inclusive), filler);
    }

    @Override
    public SortedSet<E> subSet(E from, E to) {
        return subSet(from, true, to, false);
    }

    @Override
    public SortedSet<E> headSet(E to) {
        return headSet(to, false);
    }

    @Override
    public SortedSet<E> tailSet(E from) {
        return tailSet(from, true);
    }
}
