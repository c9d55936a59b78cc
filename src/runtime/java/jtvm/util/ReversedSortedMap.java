package jtvm.util;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;

/** A view of a sorted map that cannot be walked backwards, so that each iteration begins with a copy. */
public final class ReversedSortedMap<K, V> extends AbstractMap<K, V> implements SortedMap<K, V> {
    private final SortedMap<K, V> map;
    private final DescendingRange<K> range;

    public ReversedSortedMap(SortedMap<K, V> map) {
        this(map, new DescendingRange<>(map.comparator()));
    }

    private ReversedSortedMap(SortedMap<K, V> map, DescendingRange<K> range) {
        this.map = map;
        this.range = range;
    }

    @Override
    public int size() {
        return keys().size();
    }

    @Override
    public boolean containsKey(Object key) {
        return range.contains(key) && map.containsKey(key);
    }

    @Override
    public V get(Object key) {
        return range.contains(key) ? map.get(key) : null;
    }

    @Override
    public V put(K key, V value) {
        return map.put(range.check(key), value);
    }

    @Override
    public V remove(Object key) {
        return range.contains(key) ? map.remove(key) : null;
    }

    @Override
    public void clear() {
        keys().forEach(map::remove);
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new EntrySet<K, V>(this) {
            @Override
            public Iterator<Map.Entry<K, V>> iterator() {
                List<Map.Entry<K, V>> entries = new ArrayList<>();
                for (K key : keys()) {
                    entries.add(new WriteThroughEntry<>(map, key, map.get(key)));
                }
                return new SnapshotIterator<>(entries.toArray(), entry -> map.remove(entry.getKey()));
            }
        };
    }

    @Override
    public Comparator<? super K> comparator() {
        return range.order;
    }

    @Override
    public K firstKey() {
        return keys().getFirst();
    }

    @Override
    public K lastKey() {
        return keys().getLast();
    }

    @Override
    public SortedMap<K, V> subMap(K from, K to) {
        return new ReversedSortedMap<>(map, range.from(from).before(to));
    }

    @Override
    public SortedMap<K, V> headMap(K to) {
        return new ReversedSortedMap<>(map, range.before(to));
    }

    @Override
    public SortedMap<K, V> tailMap(K from) {
        return new ReversedSortedMap<>(map, range.from(from));
    }

    private List<K> keys() {
        List<K> shown = new ArrayList<>(map.keySet());
        shown.removeIf(key -> !range.contains(key));
        return shown.reversed();
    }
}
