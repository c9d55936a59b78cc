package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.util.Maps;
import jtvm.vm.Concurrent;

/** A thread-safe sorted map: a tree behind a gate. Each update happens before all later operations. */
@Concurrent
public class ConcurrentSkipListMap<K, V> extends AbstractMap<K, V>
        implements ConcurrentNavigableMap<K, V>, Cloneable, Serializable {
    private final Gate gate = new Gate(this);
    private final TreeMap<K, V> tree;

    /** The changes in the number of entries that have been made and not yet counted. */
    private int uncounted;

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

    @Override
    public Comparator<? super K> comparator() {
        return tree.comparator();
    }

    @Override
    public int size() {
        return read(() -> Math.max(tree.size() - uncounted, 0));
    }

    @Override
    public boolean isEmpty() {
        return read(() -> tree.isEmpty());
    }

    @Override
    public boolean containsValue(Object value) {
        return super.containsValue(Objects.requireNonNull(value));
    }

    @Override
    public boolean containsKey(Object key) {
        return read(() -> tree.containsKey(present(key)));
    }

    @Override
    public V get(Object key) {
        return read(() -> tree.get(present(key)));
    }

    @Override
    public K firstKey() {
        return read(() -> tree.firstKey());
    }

    @Override
    public K lastKey() {
        return read(() -> tree.lastKey());
    }

    @Override
    public Map.Entry<K, V> firstEntry() {
        return read(() -> tree.firstEntry());
    }

    @Override
    public Map.Entry<K, V> lastEntry() {
        return read(() -> tree.lastEntry());
    }

    @Override
    public Map.Entry<K, V> lowerEntry(K key) {
        return read(() -> tree.lowerEntry(present(key)));
    }

    @Override
    public K lowerKey(K key) {
        return Maps.keyOrNull(lowerEntry(key));
    }

    @Override
    public Map.Entry<K, V> floorEntry(K key) {
        return read(() -> tree.floorEntry(present(key)));
    }

    @Override
    public K floorKey(K key) {
        return Maps.keyOrNull(floorEntry(key));
    }

    @Override
    public Map.Entry<K, V> ceilingEntry(K key) {
        return read(() -> tree.ceilingEntry(present(key)));
    }

    @Override
    public K ceilingKey(K key) {
        return Maps.keyOrNull(ceilingEntry(key));
    }

    @Override
    public Map.Entry<K, V> higherEntry(K key) {
        return read(() -> tree.higherEntry(present(key)));
    }

    @Override
    public K higherKey(K key) {
        return Maps.keyOrNull(higherEntry(key));
    }

    @Override
    public V put(K key, V value) {
        return write(() -> tree.put(present(key), Objects.requireNonNull(value)));
    }

    @Override
    public V putIfAbsent(K key, V value) {
        return write(() -> tree.putIfAbsent(present(key), Objects.requireNonNull(value)));
    }

    @Override
    public V replace(K key, V value) {
        return write(() -> tree.replace(present(key), Objects.requireNonNull(value)));
    }

    @Override
    public boolean replace(K key, V expected, V value) {
        return write(() -> tree.replace(present(key), expected, Objects.requireNonNull(value)));
    }

    @Override
    public V remove(Object key) {
        return write(() -> tree.remove(present(key)));
    }

    @Override
    public boolean remove(Object key, Object value) {
        return write(() -> tree.remove(present(key), value));
    }

    @Override
    public Map.Entry<K, V> pollFirstEntry() {
        return write(() -> tree.pollFirstEntry());
    }

    @Override
    public Map.Entry<K, V> pollLastEntry() {
        return write(() -> tree.pollLastEntry());
    }

    @Override
    public void clear() {
        if (Vm.isObserved()) {
            // Other threads may come between any two removals.
            boolean more = true;
            while (more) {
                more = pollFirstEntry() != null;
            }
            return;
        }
        synchronized (gate) {
            tree.clear();
        }
    }

    @Override
    public ConcurrentSkipListMap<K, V> clone() {
        return new ConcurrentSkipListMap<>(this);
    }

    /** Unlike an iterator, this reads nothing ahead of the action. {@code replaceAll} builds on it. */
    @Override
    public void forEach(BiConsumer<? super K, ? super V> action) {
        Objects.requireNonNull(action);
        for (K key = Maps.keyOrNull(firstEntry()); key != null; key = keyAfter(key)) {
            V value = get(key);
            if (value != null) {
                action.accept(key, value);
            }
        }
    }

    private K keyAfter(K visited) {
        return read(
                () -> {
                    if (Vm.isObserved() && !tree.containsKey(visited)) {
                        Vm.assume(ConcurrentRange.SKIPS_NO_KEY);
                    }
                    return tree.higherKey(visited);
                });
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new ConcurrentRange<>(this).entrySet();
    }

    @Override
    public Collection<V> values() {
        return new ConcurrentRange<>(this).values();
    }

    @Override
    public NavigableSet<K> keySet() {
        return new ConcurrentRange<>(this).keySet();
    }

    @Override
    public NavigableSet<K> navigableKeySet() {
        return new ConcurrentRange<>(this).navigableKeySet();
    }

    @Override
    public NavigableSet<K> descendingKeySet() {
        return new ConcurrentRange<>(this).descendingKeySet();
    }

    @Override
    public ConcurrentNavigableMap<K, V> descendingMap() {
        return new ConcurrentRange<>(this).descendingMap();
    }

    @Override
    public ConcurrentNavigableMap<K, V> subMap(
            K from, boolean fromInclusive, K to, boolean toInclusive) {
        return new ConcurrentRange<>(this).subMap(from, fromInclusive, to, toInclusive);
    }

    @Override
    public ConcurrentNavigableMap<K, V> headMap(K to, boolean inclusive) {
        return new ConcurrentRange<>(this).headMap(to, inclusive);
    }

    @Override
    public ConcurrentNavigableMap<K, V> tailMap(K from, boolean inclusive) {
        return new ConcurrentRange<>(this).tailMap(from, inclusive);
    }

    @Override
    public ConcurrentNavigableMap<K, V> subMap(K from, K to) {
        return new ConcurrentRange<>(this).subMap(from, to);
    }

    @Override
    public ConcurrentNavigableMap<K, V> headMap(K to) {
        return new ConcurrentRange<>(this).headMap(to);
    }

    @Override
    public ConcurrentNavigableMap<K, V> tailMap(K from) {
        return new ConcurrentRange<>(this).tailMap(from);
    }

    /** Even a comparator that takes null is never given it. */
    private static <T> T present(T key) {
        return Objects.requireNonNull(key);
    }

    private <R> R read(Supplier<R> operation) {
        synchronized (gate) {
            Vm.acquire(gate);
            return operation.get();
        }
    }

    /** The size follows in a step of its own, which a plain run need not show. */
    private <R> R write(Supplier<R> operation) {
        R result;
        int change;
        synchronized (gate) {
            Vm.acquire(gate);
            Vm.release(gate);
            int before = tree.size();
            result = operation.get();
            change = Vm.isObserved() ? tree.size() - before : 0;
            uncounted += change;
        }
        if (change != 0) {
            synchronized (gate) {
                uncounted -= change;
            }
        }
        return result;
    }
}
