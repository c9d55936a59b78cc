package jtvm.util;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** The unmodifiable map of Map.of, which iterates in the order given. */
public final class FrozenMap<K, V> extends UnmodifiableMap<K, V> {
    private FrozenMap(Map<K, V> mappings) {
        super(mappings);
    }

    public static <K, V> Map<K, V> of(Object... keysAndValues) {
        Map<K, V> map = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            addNew(map, (K) keysAndValues[i], (V) keysAndValues[i + 1]);
        }
        return new FrozenMap<>(map);
    }

    public static <K, V> Map<K, V> ofEntries(
            Collection<? extends Map.Entry<? extends K, ? extends V>> entries) {
        Map<K, V> map = new LinkedHashMap<>();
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
}
