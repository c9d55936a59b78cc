package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.SortedSet;
import jtvm.util.SortedKeySet;

/** A sorted set of the keys of a concurrent sorted map. */
public class ConcurrentSkipListSet<E> extends AbstractSet<E>
        implements NavigableSet<E>, Cloneable, Serializable {
    private final NavigableSet<E> keys;

    public ConcurrentSkipListSet() {
        this((Comparator<? super E>) null);
    }

    public ConcurrentSkipListSet(Comparator<? super E> order) {
        keys = new SortedKeySet<>(new ConcurrentSkipListMap<E, Object>(order), this);
    }

    public ConcurrentSkipListSet(Collection<? extends E> source) {
        this();
        addAll(source);
    }

    public ConcurrentSkipListSet(SortedSet<E> source) {
        this(source.comparator());
        addAll(source);
    }

    public int size() {
        return keys.size();
    }

    public boolean contains(Object element) {
        return keys.contains(element);
    }

    public boolean add(E element) {
        return keys.add(element);
    }

    public boolean remove(Object element) {
        return keys.remove(element);
    }

    public Iterator<E> iterator() {
        return keys.iterator();
    }

    public Iterator<E> descendingIterator() {
        return keys.descendingIterator();
    }

    public Comparator<? super E> comparator() {
        return keys.comparator();
    }

    public E first() {
        return keys.first();
    }

    public E last() {
        return keys.last();
    }

    public E lower(E element) {
        return keys.lower(element);
    }

    public E floor(E element) {
        return keys.floor(element);
    }

    public E ceiling(E element) {
        return keys.ceiling(element);
    }

    public E higher(E element) {
        return keys.higher(element);
    }

    public E pollFirst() {
        return keys.pollFirst();
    }

    public E pollLast() {
        return keys.pollLast();
    }

    public NavigableSet<E> descendingSet() {
        return keys.descendingSet();
    }

    public NavigableSet<E> subSet(E from, boolean fromInclusive, E to, boolean toInclusive) {
        return keys.subSet(from, fromInclusive, to, toInclusive);
    }

    public NavigableSet<E> headSet(E to, boolean inclusive) {
        return keys.headSet(to, inclusive);
    }

    public NavigableSet<E> tailSet(E from, boolean inclusive) {
        return keys.tailSet(from, inclusive);
    }

    public NavigableSet<E> subSet(E from, E to) {
        return keys.subSet(from, true, to, false);
    }

    public NavigableSet<E> headSet(E to) {
        return keys.headSet(to, false);
    }

    public NavigableSet<E> tailSet(E from) {
        return keys.tailSet(from, true);
    }

    public void clear() {
        keys.clear();
    }

    public ConcurrentSkipListSet<E> clone() {
        return new ConcurrentSkipListSet<>(this);
    }
}
