package java.util;

import java.io.Serializable;
import jtvm.util.Checks;
import jtvm.util.EntrySet;
import jtvm.util.Maps;
import jtvm.util.WriteThroughEntry;

/** A map that compares its keys with ==. It iterates in the order of insertion. */
public class IdentityHashMap<K, V> extends AbstractMap<K, V> implements Serializable, Cloneable {
    private final Map<Identity<K>, V> map = new LinkedHashMap<>();

    private static final class Identity<K> {
        final K key;

        Identity(K key) {
            this.key = key;
        }

        @Override
        public boolean equals(Object other) {
            return ((Identity<?>) other).key == key;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(key);
        }
    }

    public IdentityHashMap() {}

    public IdentityHashMap(int capacity) {
        Checks.argument(capacity >= 0);
    }

    public IdentityHashMap(Map<? extends K, ? extends V> source) {
        putAll(source);
    }

    @Override
    public int size() {
        return map.size();
    }

    @Override
    public boolean containsKey(Object key) {
        return map.containsKey(new Identity<>(key));
    }

    @Override
    public boolean containsValue(Object value) {
        return map.values().stream().anyMatch(present -> present == value);
    }

    @Override
    public V get(Object key) {
        return map.get(new Identity<>(key));
    }

    @Override
    public V put(K key, V value) {
        return map.put(new Identity<>(key), value);
    }

    @Override
    public V remove(Object key) {
        return map.remove(new Identity<>(key));
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Override
    public Object clone() {
        return new IdentityHashMap<K, V>(this);
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new EntrySet<K, V>(this) {
            @Override
            public Iterator<Map.Entry<K, V>> iterator() {
                Maps.assumeAnyOrder(size());
                return new Cursor();
            }
        };
    }

    private final class Cursor implements Iterator<Map.Entry<K, V>> {
        private final Iterator<Map.Entry<Identity<K>, V>> entries = map.entrySet().iterator();

        @Override
        public boolean hasNext() {
            return entries.hasNext();
        }

        @Override
        public Map.Entry<K, V> next() {
            Map.Entry<Identity<K>, V> entry = entries.next();
            return new WriteThroughEntry<>(
                    IdentityHashMap.this, entry.getKey().key, entry.getValue());
        }

        @Override
        public void remove() {
            entries.remove();
        }
    }
}
