package jtvm.util;

import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.SortedMap;

/** A view of a sorted map that checks the class of what is put in. It is navigable if the map is. */
public final class CheckedSortedMap<K, V> extends CheckedMap<K, V> implements NavigableMap<K, V> {
    private final SortedMap<K, V> sorted;

    public CheckedSortedMap(SortedMap<K, V> sorted, Class<K> keyType, Class<V> valueType) {
        super(sorted, keyType, valueType);
        this.sorted = sorted;
    }

    @Override
    public Map.Entry<K, V> lowerEntry(K key) {
        return navigable().lowerEntry(key);
    }

    @Override
    public K lowerKey(K key) {
        return navigable().lowerKey(key);
    }

    @Override
    public Map.Entry<K, V> floorEntry(K key) {
        return navigable().floorEntry(key);
    }

    @Override
    public K floorKey(K key) {
        return navigable().floorKey(key);
    }

    @Override
    public Map.Entry<K, V> ceilingEntry(K key) {
        return navigable().ceilingEntry(key);
    }

    @Override
    public K ceilingKey(K key) {
        return navigable().ceilingKey(key);
    }

    @Override
    public Map.Entry<K, V> higherEntry(K key) {
        return navigable().higherEntry(key);
    }

    @Override
    public K higherKey(K key) {
        return navigable().higherKey(key);
    }

    @Override
    public Map.Entry<K, V> firstEntry() {
        return navigable().firstEntry();
    }

    @Override
    public Map.Entry<K, V> lastEntry() {
        return navigable().lastEntry();
    }

    @Override
    public Map.Entry<K, V> pollFirstEntry() {
        return navigable().pollFirstEntry();
    }

    @Override
    public Map.Entry<K, V> pollLastEntry() {
        return navigable().pollLastEntry();
    }

    @Override
    public NavigableSet<K> navigableKeySet() {
        return new CheckedSortedSet<>(navigable().navigableKeySet(), keyType);
    }

    @Override
    public NavigableSet<K> descendingKeySet() {
        return new CheckedSortedSet<>(navigable().descendingKeySet(), keyType);
    }

    @Override
    public NavigableMap<K, V> descendingMap() {
        return new CheckedSortedMap<>(navigable().descendingMap(), keyType, valueType);
    }

    @Override
    public NavigableMap<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
        return new CheckedSortedMap<>(navigable().subMap(from, fromInclusive, to, toInclusive), keyType, valueType);
    }

    @Override
    public NavigableMap<K, V> headMap(K to, boolean inclusive) {
        return new CheckedSortedMap<>(navigable().headMap(to, inclusive), keyType, valueType);
    }

    @Override
    public NavigableMap<K, V> tailMap(K from, boolean inclusive) {
        return new CheckedSortedMap<>(navigable().tailMap(from, inclusive), keyType, valueType);
    }

    @Override
    public Comparator<? super K> comparator() {
        return sorted.comparator();
    }

    @Override
    public K firstKey() {
        return sorted.firstKey();
    }

    @Override
    public K lastKey() {
        return sorted.lastKey();
    }

    @Override
    public SortedMap<K, V> subMap(K from, K to) {
        return new CheckedSortedMap<>(sorted.subMap(from, to), keyType, valueType);
    }

    @Override
    public SortedMap<K, V> headMap(K to) {
        return new CheckedSortedMap<>(sorted.headMap(to), keyType, valueType);
    }

    @Override
    public SortedMap<K, V> tailMap(K from) {
        return new CheckedSortedMap<>(sorted.tailMap(from), keyType, valueType);
    }

    private NavigableMap<K, V> navigable() {
        return (NavigableMap<K, V>) sorted;
    }
}
