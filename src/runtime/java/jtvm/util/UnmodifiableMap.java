package jtvm.util;

import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A view of a map that refuses every change. */
public class UnmodifiableMap<K, V> implements Map<K, V>, Serializable {
    private final Map<K, V> target;

    public UnmodifiableMap(Map<? extends K, ? extends V> target) {
        this.target = (Map<K, V>) Objects.requireNonNull(target);
    }

    public int size() {
        return target.size();
    }

    public boolean isEmpty() {
        return target.isEmpty();
    }

    public boolean containsKey(Object key) {
        return target.containsKey(key);
    }

    public boolean containsValue(Object value) {
        return target.containsValue(value);
    }

    public V get(Object key) {
        return target.get(key);
    }

    public V getOrDefault(Object key, V fallback) {
        return target.getOrDefault(key, fallback);
    }

    public int hashCode() {
        return target.hashCode();
    }

    public String toString() {
        return target.toString();
    }

    public boolean equals(Object other) {
        return other == this || target.equals(other);
    }

    public void forEach(BiConsumer<? super K, ? super V> action) {
        target.forEach(action);
    }

    public Set<K> keySet() {
        return new UnmodifiableSet<>(target.keySet());
    }

    public Collection<V> values() {
        return new UnmodifiableCollection<>(target.values());
    }

    public Set<Map.Entry<K, V>> entrySet() {
        return new UnmodifiableSet<>(
                new EntrySet<K, V>(this) {
                    public Iterator<Map.Entry<K, V>> iterator() {
                        Iterator<Map.Entry<K, V>> cursor = target.entrySet().iterator();
                        return new Iterator<Map.Entry<K, V>>() {
                            public boolean hasNext() {
                                return cursor.hasNext();
                            }

                            public Map.Entry<K, V> next() {
                                return Maps.snapshot(cursor.next());
                            }
                        };
                    }
                });
    }

    public V put(K key, V value) {
        throw new UnsupportedOperationException();
    }

    public V remove(Object key) {
        throw new UnsupportedOperationException();
    }

    public void putAll(Map<? extends K, ? extends V> other) {
        throw new UnsupportedOperationException();
    }

    public void clear() {
        throw new UnsupportedOperationException();
    }

    public V putIfAbsent(K key, V value) {
        throw new UnsupportedOperationException();
    }

    public boolean remove(Object key, Object value) {
        throw new UnsupportedOperationException();
    }

    public V replace(K key, V value) {
        throw new UnsupportedOperationException();
    }

    public boolean replace(K key, V expected, V value) {
        throw new UnsupportedOperationException();
    }

    public V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        throw new UnsupportedOperationException();
    }

    public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        throw new UnsupportedOperationException();
    }
}
