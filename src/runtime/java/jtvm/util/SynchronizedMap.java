package jtvm.util;

import java.io.Serializable;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A view of a map whose methods hold the view's monitor. */
public class SynchronizedMap<K, V> implements Map<K, V>, Serializable {
    private final Map<K, V> target;

    public SynchronizedMap(Map<K, V> target) {
        this.target = Objects.requireNonNull(target);
    }

    @Override
    public synchronized int size() {
        return target.size();
    }

    @Override
    public synchronized boolean isEmpty() {
        return target.isEmpty();
    }

    @Override
    public synchronized boolean containsKey(Object key) {
        return target.containsKey(key);
    }

    @Override
    public synchronized boolean containsValue(Object value) {
        return target.containsValue(value);
    }

    @Override
    public synchronized V get(Object key) {
        return target.get(key);
    }

    @Override
    public synchronized V getOrDefault(Object key, V fallback) {
        return target.getOrDefault(key, fallback);
    }

    @Override
    public synchronized int hashCode() {
        return target.hashCode();
    }

    @Override
    public synchronized String toString() {
        return target.toString();
    }

    @Override
    public synchronized V put(K key, V value) {
        return target.put(key, value);
    }

    @Override
    public synchronized V remove(Object key) {
        return target.remove(key);
    }

    @Override
    public synchronized V putIfAbsent(K key, V value) {
        return target.putIfAbsent(key, value);
    }

    @Override
    public synchronized boolean remove(Object key, Object value) {
        return target.remove(key, value);
    }

    @Override
    public synchronized V replace(K key, V value) {
        return target.replace(key, value);
    }

    @Override
    public synchronized boolean replace(K key, V expected, V value) {
        return target.replace(key, expected, value);
    }

    @Override
    public synchronized V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        return target.computeIfAbsent(key, function);
    }

    @Override
    public synchronized V computeIfPresent(
            K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return target.computeIfPresent(key, function);
    }

    @Override
    public synchronized V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return target.compute(key, function);
    }

    @Override
    public synchronized V merge(
            K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        return target.merge(key, value, function);
    }

    @Override
    public synchronized void putAll(Map<? extends K, ? extends V> other) {
        target.putAll(other);
    }

    @Override
    public synchronized void clear() {
        target.clear();
    }

    @Override
    public synchronized void forEach(BiConsumer<? super K, ? super V> action) {
        target.forEach(action);
    }

    @Override
    public synchronized void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        target.replaceAll(function);
    }

    @Override
    public synchronized boolean equals(Object other) {
        return other == this || target.equals(other);
    }

    @Override
    public synchronized Set<K> keySet() {
        return new SynchronizedSet<>(target.keySet(), this);
    }

    @Override
    public synchronized Collection<V> values() {
        return new SynchronizedCollection<>(target.values(), this);
    }

    @Override
    public synchronized Set<Map.Entry<K, V>> entrySet() {
        return new SynchronizedSet<>(target.entrySet(), this);
    }
}
