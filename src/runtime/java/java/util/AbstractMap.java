package java.util;

import java.io.Serializable;
import jtvm.util.KeySet;
import jtvm.util.Maps;
import jtvm.util.Values;

/** A map, given its entry set. */
public abstract class AbstractMap<K, V> implements Map<K, V> {
    protected AbstractMap() {}

    public abstract Set<Map.Entry<K, V>> entrySet();

    public int size() {
        return entrySet().size();
    }

    public boolean isEmpty() {
        return size() == 0;
    }

    public boolean containsKey(Object key) {
        return search(entrySet().iterator(), key) != null;
    }

    public boolean containsValue(Object value) {
        for (Map.Entry<K, V> entry : entrySet()) {
            if (Objects.equals(value, entry.getValue())) {
                return true;
            }
        }
        return false;
    }

    public V get(Object key) {
        Map.Entry<K, V> entry = search(entrySet().iterator(), key);
        return entry == null ? null : entry.getValue();
    }

    public V put(K key, V value) {
        throw new UnsupportedOperationException();
    }

    public V remove(Object key) {
        Iterator<Map.Entry<K, V>> cursor = entrySet().iterator();
        Map.Entry<K, V> entry = search(cursor, key);
        if (entry == null) {
            return null;
        }
        V old = entry.getValue();
        cursor.remove();
        return old;
    }

    public void putAll(Map<? extends K, ? extends V> other) {
        for (Map.Entry<? extends K, ? extends V> entry : other.entrySet()) {
            put(entry.getKey(), entry.getValue());
        }
    }

    public void clear() {
        entrySet().clear();
    }

    public Set<K> keySet() {
        return new KeySet<>(this);
    }

    public Collection<V> values() {
        return new Values<>(this);
    }

    public boolean equals(Object other) {
        if (other == this) {
            return true;
        }
        if (!(other instanceof Map<?, ?> that) || that.size() != size()) {
            return false;
        }
        try {
            for (Map.Entry<K, V> entry : entrySet()) {
                if (!Maps.holds(that, entry.getKey(), entry.getValue())) {
                    return false;
                }
            }
            return true;
        } catch (ClassCastException | NullPointerException foreignKey) {
            return false;
        }
    }

    public int hashCode() {
        int sum = 0;
        for (Map.Entry<K, V> entry : entrySet()) {
            sum += entry.hashCode();
        }
        return sum;
    }

    public String toString() {
        StringBuilder text = new StringBuilder("{");
        String separator = "";
        for (Map.Entry<K, V> entry : entrySet()) {
            text.append(separator)
                    .append(shown(entry.getKey()))
                    .append('=')
                    .append(shown(entry.getValue()));
            separator = ", ";
        }
        return text.append('}').toString();
    }

    protected Object clone() throws CloneNotSupportedException {
        return super.clone();
    }

    private Object shown(Object part) {
        return part == this ? "(this Map)" : part;
    }

    private Map.Entry<K, V> search(Iterator<Map.Entry<K, V>> cursor, Object key) {
        while (cursor.hasNext()) {
            Map.Entry<K, V> entry = cursor.next();
            if (Objects.equals(key, entry.getKey())) {
                return entry;
            }
        }
        return null;
    }

    /** A free-standing entry whose value can be replaced. */
    public static class SimpleEntry<K, V> implements Map.Entry<K, V>, Serializable {
        private final K key;
        private V value;

        public SimpleEntry(K key, V value) {
            this.key = key;
            this.value = value;
        }

        public SimpleEntry(Map.Entry<? extends K, ? extends V> entry) {
            this(entry.getKey(), entry.getValue());
        }

        public K getKey() {
            return key;
        }

        public V getValue() {
            return value;
        }

        public V setValue(V replacement) {
            V old = value;
            value = replacement;
            return old;
        }

        public boolean equals(Object other) {
            return Maps.entryEquals(this, other);
        }

        public int hashCode() {
            return Maps.entryHash(this);
        }

        public String toString() {
            return key + "=" + value;
        }
    }

    /** A free-standing entry that never changes. */
    public static class SimpleImmutableEntry<K, V> implements Map.Entry<K, V>, Serializable {
        private final K key;
        private final V value;

        public SimpleImmutableEntry(K key, V value) {
            this.key = key;
            this.value = value;
        }

        public SimpleImmutableEntry(Map.Entry<? extends K, ? extends V> entry) {
            this(entry.getKey(), entry.getValue());
        }

        public K getKey() {
            return key;
        }

        public V getValue() {
            return value;
        }

        public V setValue(V replacement) {
            throw new UnsupportedOperationException();
        }

        public boolean equals(Object other) {
            return Maps.entryEquals(this, other);
        }

        public int hashCode() {
            return Maps.entryHash(this);
        }

        public String toString() {
            return key + "=" + value;
        }
    }
}
