package java.util;

import java.io.Serializable;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import jtvm.lang.Vm;
import jtvm.util.Checks;
import jtvm.util.SynchronizedCollection;
import jtvm.util.SynchronizedSet;

/** A synchronized hash map without null keys or values. */
public class Hashtable<K, V> extends Dictionary<K, V>
        implements Map<K, V>, Cloneable, Serializable {
    final Map<K, V> table;

    public Hashtable() {
        this(11);
    }

    public Hashtable(int capacity) {
        this(capacity, 0.75f);
    }

    public Hashtable(int capacity, float loadFactor) {
        if (capacity < 0) {
            throw new IllegalArgumentException("Illegal Capacity: " + capacity);
        }
        table = new HashtableChains<>(this, Math.max(capacity, 1), loadFactor);
    }

    /** Takes over the table of a subclass that orders its entries differently. */
    Hashtable(Map<K, V> table, Void takeOver) {
        this.table = table;
    }

    public Hashtable(Map<? extends K, ? extends V> source) {
        this(Math.max(2 * source.size(), 11));
        putAll(source);
    }

    @Override
    public synchronized int size() {
        return table.size();
    }

    @Override
    public synchronized boolean isEmpty() {
        return table.isEmpty();
    }

    @Override
    public synchronized boolean containsKey(Object key) {
        return table.containsKey(key);
    }

    @Override
    public synchronized boolean containsValue(Object value) {
        return table.containsValue(Objects.requireNonNull(value));
    }

    @Override
    public synchronized V get(Object key) {
        return table.get(key);
    }

    @Override
    public synchronized V getOrDefault(Object key, V fallback) {
        return table.getOrDefault(key, fallback);
    }

    @Override
    public synchronized int hashCode() {
        return table.hashCode();
    }

    @Override
    public synchronized String toString() {
        return table.toString();
    }

    @Override
    public synchronized V put(K key, V value) {
        return table.put(key, value);
    }

    @Override
    public synchronized V remove(Object key) {
        return table.remove(key);
    }

    @Override
    public synchronized V putIfAbsent(K key, V value) {
        return table.putIfAbsent(key, value);
    }

    @Override
    public synchronized boolean remove(Object key, Object value) {
        return table.remove(key, value);
    }

    @Override
    public synchronized V replace(K key, V value) {
        return table.replace(key, value);
    }

    @Override
    public synchronized boolean replace(K key, V expected, V value) {
        return table.replace(key, expected, value);
    }

    @Override
    public synchronized V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        return table.computeIfAbsent(key, Checks.leavingAlone(function, this::version));
    }

    @Override
    public synchronized V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return table.computeIfPresent(key, Checks.leavingAlone(function, this::version));
    }

    @Override
    public synchronized V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return table.compute(key, Checks.leavingAlone(function, this::version));
    }

    @Override
    public synchronized V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        return table.merge(key, value, Checks.leavingAlone(function, this::version));
    }

    @Override
    public synchronized void putAll(Map<? extends K, ? extends V> other) {
        table.putAll(other);
    }

    @Override
    public synchronized void clear() {
        table.clear();
    }

    @Override
    public synchronized void forEach(BiConsumer<? super K, ? super V> action) {
        table.forEach(action);
    }

    @Override
    public synchronized void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        table.replaceAll(function);
    }

    public boolean contains(Object value) {
        return containsValue(value);
    }

    @Override
    public synchronized boolean equals(Object other) {
        return other == this || table.equals(other);
    }

    @Override
    public synchronized Object clone() {
        return new Hashtable<K, V>(this);
    }

    @Override
    public Set<K> keySet() {
        return new SynchronizedSet<>(table.keySet(), this);
    }

    @Override
    public Collection<V> values() {
        return new SynchronizedCollection<>(table.values(), this);
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new SynchronizedSet<>(table.entrySet(), this);
    }

    @Override
    public Enumeration<K> keys() {
        return enumeration(keySet());
    }

    @Override
    public Enumeration<V> elements() {
        return enumeration(values());
    }

    protected void rehash() {
        if (table instanceof HashtableChains<K, V> chains) {
            chains.grow();
        }
    }

    private int version() {
        return table instanceof HashtableChains<K, V> chains ? chains.changes : 0;
    }

    private <E> Enumeration<E> enumeration(Collection<E> view) {
        Vm.assume("a Hashtable does not change while it is enumerated");
        return Collections.enumeration(new ArrayList<E>(view));
    }
}
