package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.SortedSet;
import java.util.Spliterator;
import jtvm.util.IteratorSpliterator;
import jtvm.util.SortedKeySet;
import jtvm.vm.Concurrent;

/** A sorted set of the keys of a concurrent sorted map. */
@Concurrent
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

    @Override
    public int size() {
        return keys.size();
    }

    @Override
    public boolean isEmpty() {
        return keys.isEmpty();
    }

    @Override
    public boolean contains(Object element) {
        return keys.contains(element);
    }

    @Override
    public boolean add(E element) {
        return keys.add(element);
    }

    @Override
    public boolean remove(Object element) {
        return keys.remove(element);
    }

    @Override
    public Iterator<E> iterator() {
        return keys.iterator();
    }

    @Override
    public Iterator<E> descendingIterator() {
        return keys.descendingIterator();
    }

    @Override
    public Comparator<? super E> comparator() {
        return keys.comparator();
    }

    @Override
    public E first() {
        return keys.first();
    }

    @Override
    public E last() {
        return keys.last();
    }

    @Override
    public E lower(E element) {
        return keys.lower(element);
    }

    @Override
    public E floor(E element) {
        return keys.floor(element);
    }

    @Override
    public E ceiling(E element) {
        return keys.ceiling(element);
    }

    @Override
    public E higher(E element) {
        return keys.higher(element);
    }

    @Override
    public E pollFirst() {
        return keys.pollFirst();
    }

    @Override
    public E pollLast() {
        return keys.pollLast();
    }

    @Override
    public NavigableSet<E> descendingSet() {
        return keys.descendingSet();
    }

    @Override
    public NavigableSet<E> subSet(E from, boolean fromInclusive, E to, boolean toInclusive) {
        return keys.subSet(from, fromInclusive, to, toInclusive);
    }

    @Override
    public NavigableSet<E> headSet(E to, boolean inclusive) {
        return keys.headSet(to, inclusive);
    }

    @Override
    public NavigableSet<E> tailSet(E from, boolean inclusive) {
        return keys.tailSet(from, inclusive);
    }

    @Override
    public NavigableSet<E> subSet(E from, E to) {
        return keys.subSet(from, true, to, false);
    }

    @Override
    public NavigableSet<E> headSet(E to) {
        return keys.headSet(to, false);
    }

    @Override
    public NavigableSet<E> tailSet(E from) {
        return keys.tailSet(from, true);
    }

    @Override
    public void clear() {
        keys.clear();
    }

    @Override
    public ConcurrentSkipListSet<E> clone() {
        return new ConcurrentSkipListSet<>(this);
    }

    @Override
    public Spliterator<E> spliterator() {
        return new IteratorSpliterator<>(this,
                Spliterator.DISTINCT | Spliterator.SORTED | Spliterator.ORDERED | Spliterator.NONNULL
                        | Spliterator.CONCURRENT,
                comparator());
    }
}
