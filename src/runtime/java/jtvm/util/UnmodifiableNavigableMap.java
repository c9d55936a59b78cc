package jtvm.util;

import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;

/** A view of a navigable map that refuses every change. */
public final class UnmodifiableNavigableMap<K, V> extends UnmodifiableSortedMap<K, V> implements NavigableMap<K, V> {
    private final NavigableMap<K, V> map;

    public UnmodifiableNavigableMap(NavigableMap<K, V> map) {
        super(map);
        this.map = map;
    }

    @Override
    public Map.Entry<K, V> lowerEntry(K key) {
        return Maps.snapshot(map.lowerEntry(key));
    }

    @Override
    public K lowerKey(K key) {
        return map.lowerKey(key);
    }

    @Override
    public Map.Entry<K, V> floorEntry(K key) {
        return Maps.snapshot(map.floorEntry(key));
    }

    @Override
    public K floorKey(K key) {
        return map.floorKey(key);
    }

    @Override
    public Map.Entry<K, V> ceilingEntry(K key) {
        return Maps.snapshot(map.ceilingEntry(key));
    }

    @Override
    public K ceilingKey(K key) {
        return map.ceilingKey(key);
    }

    @Override
    public Map.Entry<K, V> higherEntry(K key) {
        return Maps.snapshot(map.higherEntry(key));
    }

    @Override
    public K higherKey(K key) {
        return map.higherKey(key);
    }

    @Override
    public Map.Entry<K, V> firstEntry() {
        return Maps.snapshot(map.firstEntry());
    }

    @Override
    public Map.Entry<K, V> lastEntry() {
        return Maps.snapshot(map.lastEntry());
    }

    @Override
    public Map.Entry<K, V> pollFirstEntry() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Map.Entry<K, V> pollLastEntry() {
        throw new UnsupportedOperationException();
    }

    @Override
    public NavigableSet<K> navigableKeySet() {
        return new UnmodifiableNavigableSet<>(map.navigableKeySet());
    }

    @Override
    public NavigableSet<K> descendingKeySet() {
        return new UnmodifiableNavigableSet<>(map.descendingKeySet());
    }

    @Override
    public NavigableMap<K, V> descendingMap() {
        return new UnmodifiableNavigableMap<>(map.descendingMap());
    }

    @Override
    public NavigableMap<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
        return new UnmodifiableNavigableMap<>(map.subMap(from, fromInclusive, to, toInclusive));
    }

    @Override
    public NavigableMap<K, V> headMap(K to, boolean inclusive) {
        return new UnmodifiableNavigableMap<>(map.headMap(to, inclusive));
    }

    @Override
    public NavigableMap<K, V> tailMap(K from, boolean inclusive) {
        return new UnmodifiableNavigableMap<>(map.tailMap(from, inclusive));
    }
}
