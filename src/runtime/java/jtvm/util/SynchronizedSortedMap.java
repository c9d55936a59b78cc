package jtvm.util;

import java.util.Comparator;
import java.util.SortedMap;

/** A view of a sorted map whose methods hold one monitor. */
public class SynchronizedSortedMap<K, V> extends SynchronizedMap<K, V> implements SortedMap<K, V> {
    private final SortedMap<K, V> map;

    public SynchronizedSortedMap(SortedMap<K, V> map, Object monitor) {
        super(map, monitor);
        this.map = map;
    }

    @Override
    public Comparator<? super K> comparator() {
        return map.comparator();
    }

    @Override
    public K firstKey() {
        synchronized (monitor) {
            return map.firstKey();
        }
    }

    @Override
    public K lastKey() {
        synchronized (monitor) {
            return map.lastKey();
        }
    }

    @Override
    public SortedMap<K, V> subMap(K from, K to) {
        synchronized (monitor) {
            return new SynchronizedSortedMap<>(map.subMap(from, to), monitor);
        }
    }

    @Override
    public SortedMap<K, V> headMap(K to) {
        synchronized (monitor) {
            return new SynchronizedSortedMap<>(map.headMap(to), monitor);
        }
    }

    @Override
    public SortedMap<K, V> tailMap(K from) {
        synchronized (monitor) {
            return new SynchronizedSortedMap<>(map.tailMap(from), monitor);
        }
    }
}
