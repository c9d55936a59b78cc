package jtvm.util;

import java.util.AbstractSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Spliterator;
import java.util.function.Consumer;

/** The entry view of a map, complete but for its iterator. */
public abstract class EntrySet<K, V> extends AbstractSet<Map.Entry<K, V>> {
    private final Map<K, V> map;

    protected EntrySet(Map<K, V> map) {
        this.map = map;
    }

    @Override
    public int size() {
        return map.size();
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Override
    public boolean contains(Object element) {
        return element instanceof Map.Entry<?, ?> entry
                && Maps.holds(map, entry.getKey(), entry.getValue());
    }

    @Override
    public boolean remove(Object element) {
        return element instanceof Map.Entry < ?, ? > entry && map.remove(entry.getKey(), entry.getValue());
    }

    @Override
    public Spliterator<Map.Entry<K, V>> spliterator() {
        return MapSpliterators.ofEntries(this, map);
    }

    @Override
    public void forEach(Consumer<? super Map.Entry<K, V>> action) {
        int size = map instanceof HashMap ? map.size() : -1;
        super.forEach(action);
        if (size >= 0) {
            Checks.unchanged(map.size(), size);
        }
    }
}
