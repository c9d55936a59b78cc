package jtvm.util;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import jtvm.lang.Vm;

/** A view of the keys of a navigable map between two bounds, ascending or descending. */
public class RangeMap<K, V> extends AbstractMap<K, V> implements NavigableMap<K, V> {
    protected final NavigableMap<K, V> whole;

    /** The bounds are in the order of the whole map, and null where there is none. */
    private final Bound<K> low;

    private final Bound<K> high;
    private final boolean descending;

    /** One end of a range. */
    protected static final class Bound<K> {
        final K key;
        final boolean inclusive;

        Bound(K key, boolean inclusive) {
            this.key = key;
            this.inclusive = inclusive;
        }
    }

    public RangeMap(NavigableMap<K, V> whole) {
        this(whole, null, null, false);
    }

    protected RangeMap(NavigableMap<K, V> whole, Bound<K> low, Bound<K> high, boolean descending) {
        this.whole = whole;
        this.low = low;
        this.high = high;
        this.descending = descending;
    }

    protected RangeMap<K, V> view(Bound<K> from, Bound<K> to, boolean reversed) {
        return new RangeMap<>(whole, from, to, reversed);
    }

    @Override
    public Comparator<? super K> comparator() {
        return descending ? Collections.reverseOrder(whole.comparator()) : whole.comparator();
    }

    @Override
    public int size() {
        if (low == null && high == null) {
            return whole.size();
        }
        int count = 0;
        for (Map.Entry<K, V> entry = firstEntry();
                entry != null;
                entry = higherEntry(entry.getKey())) {
            count++;
        }
        return count;
    }

    @Override
    public boolean isEmpty() {
        return firstEntry() == null;
    }

    @Override
    public boolean containsKey(Object key) {
        return covers(key) && whole.containsKey(key);
    }

    @Override
    public V get(Object key) {
        return covers(key) ? whole.get(key) : null;
    }

    @Override
    public V put(K key, V value) {
        return whole.put(checked(key), value);
    }

    @Override
    public V remove(Object key) {
        return covers(key) ? whole.remove(key) : null;
    }

    @Override
    public void clear() {
        keySet().removeIf(key -> true);
    }

    @Override
    public Map.Entry<K, V> firstEntry() {
        return end(descending);
    }

    @Override
    public Map.Entry<K, V> lastEntry() {
        return end(!descending);
    }

    @Override
    public K firstKey() {
        return Maps.keyOrThrow(firstEntry());
    }

    @Override
    public K lastKey() {
        return Maps.keyOrThrow(lastEntry());
    }

    @Override
    public Map.Entry<K, V> pollFirstEntry() {
        return poll(descending);
    }

    @Override
    public Map.Entry<K, V> pollLastEntry() {
        return poll(!descending);
    }

    @Override
    public Map.Entry<K, V> lowerEntry(K key) {
        return nearest(key, descending, false);
    }

    @Override
    public K lowerKey(K key) {
        return Maps.keyOrNull(lowerEntry(key));
    }

    @Override
    public Map.Entry<K, V> floorEntry(K key) {
        return nearest(key, descending, true);
    }

    @Override
    public K floorKey(K key) {
        return Maps.keyOrNull(floorEntry(key));
    }

    @Override
    public Map.Entry<K, V> ceilingEntry(K key) {
        return nearest(key, !descending, true);
    }

    @Override
    public K ceilingKey(K key) {
        return Maps.keyOrNull(ceilingEntry(key));
    }

    @Override
    public Map.Entry<K, V> higherEntry(K key) {
        return nearest(key, !descending, false);
    }

    @Override
    public K higherKey(K key) {
        return Maps.keyOrNull(higherEntry(key));
    }

    @Override
    public NavigableSet<K> keySet() {
        return navigableKeySet();
    }

    @Override
    public NavigableSet<K> navigableKeySet() {
        return new SortedKeySet<>(this);
    }

    @Override
    public NavigableSet<K> descendingKeySet() {
        return descendingMap().navigableKeySet();
    }

    @Override
    public NavigableMap<K, V> descendingMap() {
        return view(low, high, !descending);
    }

    @Override
    public NavigableMap<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
        Bound<K> start = bound(from, fromInclusive, "fromKey");
        Bound<K> stop = bound(to, toInclusive, "toKey");
        if ((descending ? compare(to, from) : compare(from, to)) > 0) {
            throw new IllegalArgumentException("fromKey > toKey");
        }
        return descending ? view(stop, start, true) : view(start, stop, false);
    }

    @Override
    public NavigableMap<K, V> headMap(K to, boolean inclusive) {
        Bound<K> stop = bound(to, inclusive, "toKey");
        return descending ? view(stop, high, true) : view(low, stop, false);
    }

    @Override
    public NavigableMap<K, V> tailMap(K from, boolean inclusive) {
        Bound<K> start = bound(from, inclusive, "fromKey");
        return descending ? view(low, start, true) : view(start, high, false);
    }

    @Override
    public SortedMap<K, V> subMap(K from, K to) {
        return subMap(from, true, to, false);
    }

    @Override
    public SortedMap<K, V> headMap(K to) {
        return headMap(to, false);
    }

    @Override
    public SortedMap<K, V> tailMap(K from) {
        return tailMap(from, true);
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

    protected boolean watchesChanges() {
        return true;
    }

    /** An iterator has noticed that something else has changed the map. */
    protected void changedUnderCursor() {
        throw new ConcurrentModificationException();
    }

    protected boolean isFailFast() {
        return false;
    }

    /** A number that a change of the keys alters. A removal lowers it by one. */
    protected int version() {
        return whole.size();
    }

    protected final boolean covers(Object key) {
        return !below(key, true) && !above(key, true);
    }

    protected final K checked(K key) {
        if (!covers(key)) {
            throw new IllegalArgumentException("key out of range");
        }
        return key;
    }

    private int compare(Object a, K b) {
        return Sorting.compare(whole.comparator(), a, b);
    }

    private boolean below(Object key, boolean strictly) {
        return low != null && compare(key, low.key) < (strictly && !low.inclusive ? 1 : 0);
    }

    private boolean above(Object key, boolean strictly) {
        return high != null && compare(key, high.key) > (strictly && !high.inclusive ? -1 : 0);
    }

    private Bound<K> bound(K key, boolean inclusive, String role) {
        compare(key, key);
        if (below(key, inclusive) || above(key, inclusive)) {
            throw new IllegalArgumentException(role + " out of range");
        }
        return new Bound<>(key, inclusive);
    }

    private Map.Entry<K, V> end(boolean greatest) {
        Bound<K> bound = greatest ? high : low;
        if (bound != null) {
            return search(bound.key, !greatest, bound.inclusive);
        }
        return within(greatest ? whole.lastEntry() : whole.firstEntry());
    }

    private Map.Entry<K, V> nearest(K key, boolean upwards, boolean inclusive) {
        boolean outside = upwards ? below(key, true) : above(key, true);
        return outside ? end(!upwards) : search(key, upwards, inclusive);
    }

    private Map.Entry<K, V> search(K key, boolean upwards, boolean inclusive) {
        if (upwards) {
            return within(inclusive ? whole.ceilingEntry(key) : whole.higherEntry(key));
        }
        return within(inclusive ? whole.floorEntry(key) : whole.lowerEntry(key));
    }

    private Map.Entry<K, V> within(Map.Entry<K, V> entry) {
        return entry != null && covers(entry.getKey()) ? entry : null;
    }

    private Map.Entry<K, V> poll(boolean greatest) {
        while (true) {
            Map.Entry<K, V> entry = end(greatest);
            if (entry == null || whole.remove(entry.getKey(), entry.getValue())) {
                return entry;
            }
        }
    }

    private final class Cursor implements Iterator<Map.Entry<K, V>> {
        private Map.Entry<K, V> ahead = firstEntry();
        private Map.Entry<K, V> current;
        private int expectedVersion = watchesChanges() ? version() : 0;

        @Override
        public boolean hasNext() {
            return ahead != null;
        }

        @Override
        public Map.Entry<K, V> next() {
            current = Checks.present(ahead);
            if (watchesChanges() && hasChanged()) {
                changedUnderCursor();
            }
            ahead = higherEntry(current.getKey());
            return new WriteThroughEntry<>(whole, current.getKey(), current.getValue());
        }

        @Override
        public void remove() {
            Checks.state(current != null);
            if (isFailFast()) {
                Checks.unchanged(version(), expectedVersion);
            }
            whole.remove(current.getKey());
            expectedVersion--;
            current = null;
        }

        private boolean hasChanged() {
            return version() != expectedVersion || Vm.isObserved() && !whole.containsKey(current.getKey());
        }
    }
}
