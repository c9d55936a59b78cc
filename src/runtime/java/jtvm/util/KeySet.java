package jtvm.util;

import java.util.AbstractSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Consumer;

/** The key view of any map. */
public class KeySet<K> extends AbstractSet<K> {
    private final Map<K, ?> map;

    public KeySet(Map<K, ?> map) {
        this.map = map;
    }

    @Override
    public Iterator<K> iterator() {
        Iterator<? extends Map.Entry<K, ?>> entries = map.entrySet().iterator();
        return new Iterator<K>() {
            @Override
            public boolean hasNext() {
                return entries.hasNext();
            }

            @Override
            public K next() {
                return entries.next().getKey();
            }

            @Override
            public void remove() {
                entries.remove();
            }
        };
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
    public boolean contains(Object key) {
        return map.containsKey(key);
    }

    @Override
    public boolean remove(Object key) {
        if (map instanceof ConcurrentMap) {
            return map.remove(key) != null;
        }
        boolean present = map.containsKey(key);
        map.remove(key);
        return present;
    }

    @Override
    public Spliterator<K> spliterator() {
        return MapSpliterators.ofKeys(this, map);
    }

    @Override
    public void forEach(Consumer<? super K> action) {
        int size = map instanceof HashMap ? map.size() : -1;
        super.forEach(action);
        if (size >= 0) {
            Checks.unchanged(map.size(), size);
        }
    }
}
