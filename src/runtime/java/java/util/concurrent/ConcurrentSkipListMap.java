package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.util.Maps;

/** A thread-safe sorted map: a tree behind a gate. Each update happens before all later operations. */
public class ConcurrentSkipListMap<K, V> extends AbstractMap<K, V>
        implements ConcurrentNavigableMap<K, V>, Cloneable, Serializable {
    private final Gate gate = new Gate(this);
    private final TreeMap<K, V> tree;

    public ConcurrentSkipListMap() {
        tree = new TreeMap<>();
    }

    public ConcurrentSkipListMap(Comparator<? super K> order) {
        tree = new TreeMap<>(order);
    }

    public ConcurrentSkipListMap(Map<? extends K, ? extends V> source) {
        this();
        putAll(source);
    }

    public ConcurrentSkipListMap(SortedMap<K, ? extends V> source) {
        this(source.comparator());
        putAll(source);
    }

    public Comparator<? super K> comparator() {
        return tree.comparator();
    }

    public int size() {
        return read(() -> tree.size());
    }

    public boolean containsKey(Object key) {
        return read(() -> tree.containsKey(key));
    }

    public V get(Object key) {
        return read(() -> tree.get(key));
    }

    public K firstKey() {
        return read(() -> tree.firstKey());
    }

    public K lastKey() {
        return read(() -> tree.lastKey());
    }

    public Map.Entry<K, V> firstEntry() {
        return read(() -> tree.firstEntry());
    }

    public Map.Entry<K, V> lastEntry() {
        return read(() -> tree.lastEntry());
    }

    public Map.Entry<K, V> lowerEntry(K key) {
        return read(() -> tree.lowerEntry(key));
    }

    public K lowerKey(K key) {
        return Maps.keyOrNull(lowerEntry(key));
    }

    public Map.Entry<K, V> floorEntry(K key) {
        return read(() -> tree.floorEntry(key));
    }

    public K floorKey(K key) {
        return Maps.keyOrNull(floorEntry(key));
    }

    public Map.Entry<K, V> ceilingEntry(K key) {
        return read(() -> tree.ceilingEntry(key));
    }

    public K ceilingKey(K key) {
        return Maps.keyOrNull(ceilingEntry(key));
    }

    public Map.Entry<K, V> higherEntry(K key) {
        return read(() -> tree.higherEntry(key));
    }

    public K higherKey(K key) {
        return Maps.keyOrNull(higherEntry(key));
    }

    public V put(K key, V value) {
        return write(() -> tree.put(key, Objects.requireNonNull(value)));
    }

    public V putIfAbsent(K key, V value) {
        return write(() -> tree.putIfAbsent(key, Objects.requireNonNull(value)));
    }

    public V replace(K key, V value) {
        return write(() -> tree.replace(key, Objects.requireNonNull(value)));
    }

    public boolean replace(K key, V expected, V value) {
        return write(() -> tree.replace(key, expected, Objects.requireNonNull(value)));
    }

    public V remove(Object key) {
        return write(() -> tree.remove(key));
    }

    public boolean remove(Object key, Object value) {
        return write(() -> tree.remove(key, value));
    }

    public Map.Entry<K, V> pollFirstEntry() {
        return write(() -> tree.pollFirstEntry());
    }

    public Map.Entry<K, V> pollLastEntry() {
        return write(() -> tree.pollLastEntry());
    }

    public void clear() {
        synchronized (gate) {
            tree.clear();
        }
    }

    public ConcurrentSkipListMap<K, V> clone() {
        return new ConcurrentSkipListMap<>(this);
    }

    public Set<Map.Entry<K, V>> entrySet() {
        return new ConcurrentRange<>(this).entrySet();
    }

    public NavigableSet<K> keySet() {
        return new ConcurrentRange<>(this).keySet();
    }

    public NavigableSet<K> navigableKeySet() {
        return new ConcurrentRange<>(this).navigableKeySet();
    }

    public NavigableSet<K> descendingKeySet() {
        return new ConcurrentRange<>(this).descendingKeySet();
    }

    public ConcurrentNavigableMap<K, V> descendingMap() {
        return new ConcurrentRange<>(this).descendingMap();
    }

    public ConcurrentNavigableMap<K, V> subMap(
            K from, boolean fromInclusive, K to, boolean toInclusive) {
        return new ConcurrentRange<>(this).subMap(from, fromInclusive, to, toInclusive);
    }

    public ConcurrentNavigableMap<K, V> headMap(K to, boolean inclusive) {
        return new ConcurrentRange<>(this).headMap(to, inclusive);
    }

    public ConcurrentNavigableMap<K, V> tailMap(K from, boolean inclusive) {
        return new ConcurrentRange<>(this).tailMap(from, inclusive);
    }

    public ConcurrentNavigableMap<K, V> subMap(K from, K to) {
        return new ConcurrentRange<>(this).subMap(from, to);
    }

    public ConcurrentNavigableMap<K, V> headMap(K to) {
        return new ConcurrentRange<>(this).headMap(to);
    }

    public ConcurrentNavigableMap<K, V> tailMap(K from) {
        return new ConcurrentRange<>(this).tailMap(from);
    }

    private <R> R read(Supplier<R> operation) {
        synchronized (gate) {
            Vm.acquire(gate);
            return operation.get();
        }
    }

    private <R> R write(Supplier<R> operation) {
        synchronized (gate) {
            Vm.acquire(gate);
            Vm.release(gate);
            return operation.get();
        }
    }
}
