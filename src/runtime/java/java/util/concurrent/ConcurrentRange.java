package java.util.concurrent;

import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import jtvm.lang.Vm;
import jtvm.util.EntrySet;
import jtvm.util.RangeMap;
import jtvm.util.Values;
import jtvm.vm.Concurrent;

/** A view of a range of a concurrent sorted map. */
@Concurrent
final class ConcurrentRange<K, V> extends RangeMap<K, V> implements ConcurrentNavigableMap<K, V> {
    static final String SKIPS_NO_KEY =
            "a traversal of a changing ConcurrentSkipListMap reads one entry ahead, and skips no new key";

    ConcurrentRange(NavigableMap<K, V> whole) {
        super(whole);
    }

    private ConcurrentRange(
            NavigableMap<K, V> whole, Bound<K> low, Bound<K> high, boolean descending) {
        super(whole, low, high, descending);
    }

    @Override
    protected RangeMap<K, V> view(Bound<K> from, Bound<K> to, boolean reversed) {
        return new ConcurrentRange<>(whole, from, to, reversed);
    }

    @Override
    public Collection<V> values() {
        return new Values<V>(this) {
            @Override
            public boolean removeIf(Predicate<? super V> filter) {
                Objects.requireNonNull(filter);
                return removeEntries(entry -> filter.test(entry.getValue()));
            }
        };
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        Set<Map.Entry<K, V>> entries = super.entrySet();
        return new EntrySet<K, V>(this) {
            @Override
            public Iterator<Map.Entry<K, V>> iterator() {
                return entries.iterator();
            }

            @Override
            public boolean removeIf(Predicate<? super Map.Entry<K, V>> filter) {
                return removeEntries(Objects.requireNonNull(filter));
            }
        };
    }

    /** An entry goes only if it still has the value that was tested. Each is fetched when its turn comes. */
    private boolean removeEntries(Predicate<? super Map.Entry<K, V>> filter) {
        boolean changed = false;
        for (Map.Entry<K, V> entry = firstEntry(); entry != null; entry = higherEntry(entry.getKey())) {
            changed |= filter.test(entry) && remove(entry.getKey(), entry.getValue());
        }
        return changed;
    }

    @Override
    protected boolean watchesChanges() {
        return Vm.isObserved();
    }

    @Override
    protected void changedUnderCursor() {
        Vm.assume(SKIPS_NO_KEY);
    }

    @Override
    public V putIfAbsent(K key, V value) {
        return whole.putIfAbsent(checked(key), value);
    }

    @Override
    public boolean remove(Object key, Object value) {
        return covers(key) && whole.remove(key, value);
    }

    @Override
    public V replace(K key, V value) {
        return whole.replace(checked(key), value);
    }

    @Override
    public boolean replace(K key, V expected, V value) {
        return whole.replace(checked(key), expected, value);
    }

    @Override
    public ConcurrentNavigableMap<K, V> descendingMap() {
        return (ConcurrentNavigableMap<K, V>) super.descendingMap();
    }

    @Override
    public ConcurrentNavigableMap<K, V> subMap(
            K from, boolean fromInclusive, K to, boolean toInclusive) {
        return (ConcurrentNavigableMap<K, V>) super.subMap(from, fromInclusive, to, toInclusive);
    }

    @Override
    public ConcurrentNavigableMap<K, V> headMap(K to, boolean inclusive) {
        return (ConcurrentNavigableMap<K, V>) super.headMap(to, inclusive);
    }

    @Override
    public ConcurrentNavigableMap<K, V> tailMap(K from, boolean inclusive) {
        return (ConcurrentNavigableMap<K, V>) super.tailMap(from, inclusive);
    }

    @Override
    public ConcurrentNavigableMap<K, V> subMap(K from, K to) {
        return (ConcurrentNavigableMap<K, V>) super.subMap(from, to);
    }

    @Override
    public ConcurrentNavigableMap<K, V> headMap(K to) {
        return (ConcurrentNavigableMap<K, V>) super.headMap(to);
    }

    @Override
    public ConcurrentNavigableMap<K, V> tailMap(K from) {
        return (ConcurrentNavigableMap<K, V>) super.tailMap(from);
    }
}
