package jtvm.util;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A view of a map that checks the classes of what is put in. Each operation is one of the map's own. */
public class CheckedMap<K, V> extends AbstractMap<K, V> implements Serializable {
    private final Map<K, V> target;
    final Class<K> keyType;
    final Class<V> valueType;

    public CheckedMap(Map<K, V> target, Class<K> keyType, Class<V> valueType) {
        this.target = Objects.requireNonNull(target);
        this.keyType = Objects.requireNonNull(keyType);
        this.valueType = Objects.requireNonNull(valueType);
    }

    @Override
    public int size() {
        return target.size();
    }

    @Override
    public boolean containsKey(Object key) {
        return target.containsKey(key);
    }

    @Override
    public V get(Object key) {
        return target.get(key);
    }

    @Override
    public V remove(Object key) {
        return target.remove(key);
    }

    @Override
    public boolean remove(Object key, Object value) {
        return target.remove(key, value);
    }

    @Override
    public void clear() {
        target.clear();
    }

    @Override
    public Set<K> keySet() {
        return target.keySet();
    }

    @Override
    public Collection<V> values() {
        return target.values();
    }

    @Override
    public V put(K key, V value) {
        return target.put(key(key), value(value));
    }

    @Override
    public V putIfAbsent(K key, V value) {
        return target.putIfAbsent(key(key), value(value));
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> other) {
        Map<K, V> copy = new LinkedHashMap<>();
        other.forEach((key, value) -> copy.put(key(key), value(value)));
        target.putAll(copy);
    }

    @Override
    public V replace(K key, V value) {
        return target.replace(key(key), value(value));
    }

    @Override
    public boolean replace(K key, V old, V value) {
        return target.replace(key(key), old, value(value));
    }

    @Override
    public V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        return target.computeIfAbsent(key(key), same -> value(function.apply(same)));
    }

    @Override
    public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return target.computeIfPresent(key, (same, old) -> value(function.apply(same, old)));
    }

    @Override
    public V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return target.compute(key(key), (same, old) -> value(function.apply(same, old)));
    }

    @Override
    public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        return target.merge(key(key), value(value), (old, given) -> value(function.apply(old, given)));
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new EntrySet<K, V>(this) {
            @Override
            public Iterator<Map.Entry<K, V>> iterator() {
                Iterator<Map.Entry<K, V>> entries = target.entrySet().iterator();
                return new Iterator<Map.Entry<K, V>>() {
                    @Override
                    public boolean hasNext() {
                        return entries.hasNext();
                    }

                    @Override
                    public Map.Entry<K, V> next() {
                        return new CheckedEntry(entries.next());
                    }

                    @Override
                    public void remove() {
                        entries.remove();
                    }
                };
            }
        };
    }

    private K key(Object key) {
        return CheckedCollection.check(key, keyType, "key into map with key");
    }

    private V value(Object value) {
        return CheckedCollection.check(value, valueType, "value into map with value");
    }

    private final class CheckedEntry extends BaseEntry<K, V> {
        private final Map.Entry<K, V> entry;

        CheckedEntry(Map.Entry<K, V> entry) {
            this.entry = entry;
        }

        @Override
        public K getKey() {
            return entry.getKey();
        }

        @Override
        public V getValue() {
            return entry.getValue();
        }

        @Override
        public V setValue(V value) {
            return entry.setValue(value(value));
        }
    }
}
