package jtvm.util;

import static java.util.Spliterator.CONCURRENT;
import static java.util.Spliterator.DISTINCT;
import static java.util.Spliterator.NONNULL;
import static java.util.Spliterator.ORDERED;
import static java.util.Spliterator.SIZED;
import static java.util.Spliterator.SORTED;
import static java.util.Spliterator.SUBSIZED;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.Spliterator;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentMap;

/** The spliterators of the views of maps, whose characteristics follow from the kind of map. */
final class MapSpliterators {
    private MapSpliterators() {}

    static <K> Spliterator<K> ofKeys(Set<K> keys, Map<K, ?> map) {
        return watching(map,
                new IteratorSpliterator<K>(
                        keys, setTraits(map), map instanceof SortedMap<K, ?> sorted ? sorted.comparator() : null));
    }

    static <V> Spliterator<V> ofValues(Collection<V> values, Map<?, V> map) {
        return watching(map, new IteratorSpliterator<V>(values, traits(map), null));
    }

    static <K, V> Spliterator<Map.Entry<K, V>> ofEntries(Set<Map.Entry<K, V>> entries, Map<K, V> map) {
        Comparator<? super K> keyOrder = map instanceof SortedMap<K, V> sorted ? sorted.comparator() : null;
        return watching(map,
                new IteratorSpliterator<Map.Entry<K, V>>(
                        entries, setTraits(map), (a, b) -> Sorting.compare(keyOrder, a.getKey(), b.getKey())));
    }

    /** These two notice even a change at their last element. */
    private static <T> Spliterator<T> watching(Map<?, ?> map, IteratorSpliterator<T> walk) {
        boolean notices = map instanceof TreeMap || map instanceof HashMap && !(map instanceof LinkedHashMap);
        return notices ? walk.failFast(map::size) : walk;
    }

    private static int setTraits(Map<?, ?> map) {
        return traits(map) | DISTINCT | (map instanceof SortedMap ? SORTED : 0);
    }

    private static int traits(Map<?, ?> map) {
        int order = map instanceof SortedMap || map instanceof LinkedHashMap ? ORDERED : 0;
        if (map instanceof ConcurrentMap) {
            return order | CONCURRENT | NONNULL;
        }
        boolean isTableOrTree =
                map instanceof SortedMap || map instanceof IdentityHashMap || map instanceof HashMap && order == 0;
        return order | SIZED | (isTableOrTree ? 0 : SUBSIZED);
    }
}
