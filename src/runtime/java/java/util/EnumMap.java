package java.util;

import java.io.Serializable;
import jtvm.util.Checks;
import jtvm.util.EntrySet;
import jtvm.util.WriteThroughEntry;

/** A map whose keys are the constants of one enum, in their order. */
public class EnumMap<K extends Enum<K>, V> extends AbstractMap<K, V>
        implements Serializable, Cloneable {
    private static final Object NULL = new Object();
    private final K[] keys;

    /** By ordinal: null where there is no mapping, and NULL for a null value. */
    private final Object[] slots;

    private int size;

    public EnumMap(Class<K> type) {
        keys = type.getEnumConstants();
        slots = new Object[keys.length];
    }

    public EnumMap(EnumMap<K, ? extends V> source) {
        this((Map<K, ? extends V>) source);
    }

    public EnumMap(Map<K, ? extends V> source) {
        if (source instanceof EnumMap) {
            keys = ((EnumMap<K, ?>) source).keys;
        } else if (source.isEmpty()) {
            throw new IllegalArgumentException("Specified map is empty");
        } else {
            keys = source.keySet().iterator().next().getDeclaringClass().getEnumConstants();
        }
        slots = new Object[keys.length];
        putAll(source);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean containsKey(Object key) {
        return slotOf(key) >= 0 && slots[slotOf(key)] != null;
    }

    @Override
    public V get(Object key) {
        return slotOf(key) < 0 ? null : unmasked(slots[slotOf(key)]);
    }

    @Override
    public V put(K key, V value) {
        if (slotOf(Objects.requireNonNull(key)) < 0) {
            throw new ClassCastException(key.getClass().toString());
        }
        return exchange(key.ordinal(), value == null ? NULL : value);
    }

    @Override
    public V remove(Object key) {
        return slotOf(key) < 0 ? null : exchange(slotOf(key), null);
    }

    @Override
    public void clear() {
        Arrays.fill(slots, null);
        size = 0;
    }

    @Override
    public EnumMap<K, V> clone() {
        return new EnumMap<>(this);
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new EntrySet<K, V>(this) {
            @Override
            public Iterator<Map.Entry<K, V>> iterator() {
                return new Cursor();
            }
        };
    }

    private int slotOf(Object key) {
        return key instanceof Enum<?> constant
                        && constant.ordinal() < keys.length
                        && keys[constant.ordinal()] == key
                ? constant.ordinal()
                : -1;
    }

    private V unmasked(Object stored) {
        return stored == NULL ? null : (V) stored;
    }

    private V exchange(int slot, Object stored) {
        Object old = slots[slot];
        slots[slot] = stored;
        if ((old == null) != (stored == null)) {
            size += old == null ? 1 : -1;
        }
        return unmasked(old);
    }

    private final class Cursor implements Iterator<Map.Entry<K, V>> {
        private int next;
        private int current = -1;

        @Override
        public boolean hasNext() {
            while (next < slots.length && slots[next] == null) {
                next++;
            }
            return next < slots.length;
        }

        @Override
        public Map.Entry<K, V> next() {
            Checks.more(hasNext());
            current = next++;
            return new WriteThroughEntry<>(EnumMap.this, keys[current], unmasked(slots[current]));
        }

        @Override
        public void remove() {
            Checks.state(current >= 0);
            exchange(current, null);
            current = -1;
        }
    }
}
