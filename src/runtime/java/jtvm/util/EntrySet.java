package jtvm.util;

import java.util.AbstractSet;
import java.util.Map;

/** The entry view of a map, complete but for its iterator. */
public abstract class EntrySet<K, V> extends AbstractSet<Map.Entry<K, V>> {
    private final Map<K, V> map;

    protected EntrySet(Map<K, V> map) {
        this.map = map;
    }

    public int size() {
        return map.size();
    }

    public void clear() {
        map.clear();
    }

    public boolean contains(Object element) {
        return element instanceof Map.Entry<?, ?> entry
                && Maps.holds(map, entry.getKey(), entry.getValue());
    }

    public boolean remove(Object element) {
        return element instanceof Map.Entry<?, ?> entry
                && map.remove(entry.getKey(), entry.getValue());
    }
}
