package jtvm.util;

import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;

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
}
