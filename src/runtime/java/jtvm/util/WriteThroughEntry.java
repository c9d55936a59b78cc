package jtvm.util;

import java.util.Map;

/** A copy of a mapping whose setValue also stores into the map. */
public final class WriteThroughEntry<K, V> extends BaseEntry<K, V> {
    private final Map<K, V> map;
    private final K key;
    private V value;

    public WriteThroughEntry(Map<K, V> map, K key, V value) {
        this.map = map;
        this.key = key;
        this.value = value;
    }

    @Override
    public K getKey() {
        return key;
    }

    @Override
    public V getValue() {
        return value;
    }

    @Override
    public V setValue(V replacement) {
        map.put(key, replacement);
        V old = value;
        value = replacement;
        return old;
    }
}
