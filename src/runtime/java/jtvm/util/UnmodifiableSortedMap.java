package jtvm.util;

import java.util.Comparator;
import java.util.SortedMap;

/** A view of a sorted map that refuses every change. */
public class UnmodifiableSortedMap<K, V> extends UnmodifiableMap<K, V> implements SortedMap<K, V> {
    private final SortedMap<K, V> map;

    public UnmodifiableSortedMap(SortedMap<K, V> map) {
        super(map);
        this.map = map;
    }

    @Override
    public Comparator<? super K> comparator() {
        return map.comparator();
    }

    @Override
    public K firstKey() {
        return map.firstKey();
    }

    @Override
    public K lastKey() {
        return map.lastKey();
    }

    @Override
    public SortedMap<K, V> subMap(K from, K to) {
        return new UnmodifiableSortedMap<>(map.subMap(from, to));
    }

    @Override
    public SortedMap<K, V> headMap(K to) {
        return new UnmodifiableSortedMap<>(map.headMap(to));
    }

    @Override
    public SortedMap<K, V> tailMap(K from) {
        return new UnmodifiableSortedMap<>(map.tailMap(from));
    }
}
