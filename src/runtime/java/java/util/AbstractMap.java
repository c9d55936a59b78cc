package java.util;

import java.io.Serializable;
import jtvm.util.KeySet;
import jtvm.util.Maps;
import jtvm.util.Values;

/** A map, given its entry set. */
public abstract class AbstractMap<K, V> implements Map<K, V> {
    protected AbstractMap() {}

    @Override
    public abstract Set<Map.Entry<K, V>> entrySet();

    @Override
    public int size() {
        return entrySet().size();
    }

    @Override
    public boolean isEmpty() {
        return size() == 0;
    }

    @Override
    public boolean containsKey(Object key) {
        return search(entrySet().iterator(), key) != null;
    }

    @Override
    public boolean containsValue(Object value) {
        for (Map.Entry<K, V> entry : entrySet()) {
            if (Objects.equals(value, entry.getValue())) {
                return true;
            }
        }
        return false;
    }

    @Override
    public V get(Object key) {
        Map.Entry<K, V> entry = search(entrySet().iterator(), key);
        return entry == null ? null : entry.getValue();
    }

    @Override
    public V put(K key, V value) {
        throw new UnsupportedOperationException();
    }

    @Override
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

    @Override
    public void putAll(Map<? extends K, ? extends V> other) {
        for (Map.Entry<? extends K, ? extends V> entry : other.entrySet()) {
            put(entry.getKey(), entry.getValue());
        }
    }

    @Override
    public void clear() {
        entrySet().clear();
    }

    @Override
    public Set<K> keySet() {
        return new KeySet<>(this);
    }

    @Override
    public Collection<V> values() {
        return new Values<>(this);
    }

    @Override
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

    @Override
    public int hashCode() {
        int sum = 0;
        for (Map.Entry<K, V> entry : entrySet()) {
            sum += entry.hashCode();
        }
        return sum;
    }

    @Override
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

    @Override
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
            V old = value;
            value = replacement;
            return old;
        }

        @Override
        public boolean equals(Object other) {
            return Maps.entryEquals(this, other);
        }

        @Override
        public int hashCode() {
            return Maps.entryHash(this);
        }

        @Override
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
            throw new UnsupportedOperationException();
        }

        @Override
        public boolean equals(Object other) {
            return Maps.entryEquals(this, other);
        }

        @Override
        public int hashCode() {
            return Maps.entryHash(this);
        }

        @Override
        public String toString() {
            return key + "=" + value;
        }
    }
}
