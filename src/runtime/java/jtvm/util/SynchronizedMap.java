package jtvm.util;

import java.io.Serializable;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A view of a map whose methods hold one monitor. */
public class SynchronizedMap<K, V> implements Map<K, V>, Serializable {
    private final Map<K, V> target;

    final Object monitor;

    /** A null monitor stands for the view itself. */
    public SynchronizedMap(Map<K, V> target, Object monitor) {
        this.monitor = monitor == null ? this : monitor;
        this.target = Objects.requireNonNull(target);
    }

    @Override
    public int size() {
        synchronized (monitor) {
            return target.size();
        }
    }

    @Override
    public boolean isEmpty() {
        synchronized (monitor) {
            return target.isEmpty();
        }
    }

    @Override
    public boolean containsKey(Object key) {
        synchronized (monitor) {
            return target.containsKey(key);
        }
    }

    @Override
    public boolean containsValue(Object value) {
        synchronized (monitor) {
            return target.containsValue(value);
        }
    }

    @Override
    public V get(Object key) {
        synchronized (monitor) {
            return target.get(key);
        }
    }

    @Override
    public V getOrDefault(Object key, V fallback) {
        synchronized (monitor) {
            return target.getOrDefault(key, fallback);
        }
    }

    @Override
    public int hashCode() {
        synchronized (monitor) {
            return target.hashCode();
        }
    }

    @Override
    public String toString() {
        synchronized (monitor) {
            return target.toString();
        }
    }

    @Override
    public V put(K key, V value) {
        synchronized (monitor) {
            return target.put(key, value);
        }
    }

    @Override
    public V remove(Object key) {
        synchronized (monitor) {
            return target.remove(key);
        }
    }

    @Override
    public V putIfAbsent(K key, V value) {
        synchronized (monitor) {
            return target.putIfAbsent(key, value);
        }
    }

    @Override
    public boolean remove(Object key, Object value) {
        synchronized (monitor) {
            return target.remove(key, value);
        }
    }

    @Override
    public V replace(K key, V value) {
        synchronized (monitor) {
            return target.replace(key, value);
        }
    }

    @Override
    public boolean replace(K key, V expected, V value) {
        synchronized (monitor) {
            return target.replace(key, expected, value);
        }
    }

    @Override
    public V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        synchronized (monitor) {
            return target.computeIfAbsent(key, function);
        }
    }

    @Override
    public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        synchronized (monitor) {
            return target.computeIfPresent(key, function);
        }
    }

    @Override
    public V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        synchronized (monitor) {
            return target.compute(key, function);
        }
    }

    @Override
    public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        synchronized (monitor) {
            return target.merge(key, value, function);
        }
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> other) {
        synchronized (monitor) {
            target.putAll(other);
        }
    }

    @Override
    public void clear() {
        synchronized (monitor) {
            target.clear();
        }
    }

    @Override
    public void forEach(BiConsumer<? super K, ? super V> action) {
        synchronized (monitor) {
            target.forEach(action);
        }
    }

    @Override
    public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        synchronized (monitor) {
            target.replaceAll(function);
        }
    }

    @Override
    public boolean equals(Object other) {
        synchronized (monitor) {
            return other == this || target.equals(other);
        }
    }

    @Override
    public Set<K> keySet() {
        synchronized (monitor) {
            return new SynchronizedSet<>(target.keySet(), monitor);
        }
    }

    @Override
    public Collection<V> values() {
        synchronized (monitor) {
            return new SynchronizedCollection<>(target.values(), monitor);
        }
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        synchronized (monitor) {
            return new SynchronizedSet<>(target.entrySet(), monitor);
        }
    }
}
