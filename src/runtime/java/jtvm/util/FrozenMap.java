package jtvm.util;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;

/** The unmodifiable map of Map.of, which iterates in the order given. */
public final class FrozenMap<K, V> extends UnmodifiableMap<K, V> {
    private static final class Mappings<K, V> extends LinkedHashMap<K, V> {
        @Override
        public Set<Map.Entry<K, V>> entrySet() {
            Maps.assumeAnyOrder(size());
            return super.entrySet();
        }

        @Override
        public Set<K> keySet() {
            Maps.assumeAnyOrder(size());
            return super.keySet();
        }

        @Override
        public Collection<V> values() {
            Maps.assumeAnyOrder(size());
            return super.values();
        }

        @Override
        public void forEach(BiConsumer<? super K, ? super V> action) {
            Maps.assumeAnyOrder(size());
            super.forEach(action);
        }
    }

    private FrozenMap(Map<K, V> mappings) {
        super(mappings);
    }

    public static <K, V> Map<K, V> of(Object... keysAndValues) {
        Map<K, V> map = new Mappings<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            addNew(map, (K) keysAndValues[i], (V) keysAndValues[i + 1]);
        }
        return new FrozenMap<>(map);
    }

    public static <K, V> Map<K, V> ofEntries(
            Collection<? extends Map.Entry<? extends K, ? extends V>> entries) {
        Map<K, V> map = new Mappings<>();
        for (Map.Entry<? extends K, ? extends V> entry : entries) {
            addNew(map, entry.getKey(), entry.getValue());
        }
        return new FrozenMap<>(map);
    }

    private static <K, V> void addNew(Map<K, V> map, K key, V value) {
        if (map.put(Objects.requireNonNull(key), Objects.requireNonNull(value)) != null) {
            throw new IllegalArgumentException("duplicate key: " + key);
        }
    }

    @Override
    public V get(Object key) {
        return super.get(Objects.requireNonNull(key));
    }

    @Override
    public boolean containsKey(Object key) {
        return get(key) != null;
    }

    @Override
    public boolean containsValue(Object value) {
        return super.containsValue(Objects.requireNonNull(value));
    }

    @Override
    public V getOrDefault(Object key, V fallback) {
        V value = get(key);
        return value != null ? value : fallback;
    }
}
