package jtvm.util;

import java.util.AbstractCollection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Spliterator;
import java.util.function.Consumer;

/** The value view of any map. */
public class Values<V> extends AbstractCollection<V> {
    private final Map<?, V> map;

    public Values(Map<?, V> map) {
        this.map = map;
    }

    @Override
    public Iterator<V> iterator() {
        Iterator<? extends Map.Entry<?, V>> entries = map.entrySet().iterator();
        return new Iterator<V>() {
            @Override
            public boolean hasNext() {
                return entries.hasNext();
            }

            @Override
            public V next() {
                return entries.next().getValue();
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
    public Spliterator<V> spliterator() {
        return MapSpliterators.ofValues(this, map);
    }

    @Override
    public void forEach(Consumer<? super V> action) {
        int size = map instanceof HashMap ? map.size() : -1;
        super.forEach(action);
        if (size >= 0) {
            Checks.unchanged(map.size(), size);
        }
    }
}
