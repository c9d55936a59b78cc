package jtvm.util;

import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;

/** A view of a navigable map whose methods hold one monitor. */
public final class SynchronizedNavigableMap<K, V> extends SynchronizedSortedMap<K, V> implements NavigableMap<K, V> {
    private final NavigableMap<K, V> map;

    public SynchronizedNavigableMap(NavigableMap<K, V> map, Object monitor) {
        super(map, monitor);
        this.map = map;
    }

    @Override
    public Map.Entry<K, V> lowerEntry(K key) {
        synchronized (monitor) {
            return map.lowerEntry(key);
        }
    }

    @Override
    public K lowerKey(K key) {
        synchronized (monitor) {
            return map.lowerKey(key);
        }
    }

    @Override
    public Map.Entry<K, V> floorEntry(K key) {
        synchronized (monitor) {
            return map.floorEntry(key);
        }
    }

    @Override
    public K floorKey(K key) {
        synchronized (monitor) {
            return map.floorKey(key);
        }
    }

    @Override
    public Map.Entry<K, V> ceilingEntry(K key) {
        synchronized (monitor) {
            return map.ceilingEntry(key);
        }
    }

    @Override
    public K ceilingKey(K key) {
        synchronized (monitor) {
            return map.ceilingKey(key);
        }
    }

    @Override
    public Map.Entry<K, V> higherEntry(K key) {
        synchronized (monitor) {
            return map.higherEntry(key);
        }
    }

    @Override
    public K higherKey(K key) {
        synchronized (monitor) {
            return map.higherKey(key);
        }
    }

    @Override
    public Map.Entry<K, V> firstEntry() {
        synchronized (monitor) {
            return map.firstEntry();
        }
    }

    @Override
    public Map.Entry<K, V> lastEntry() {
        synchronized (monitor) {
            return map.lastEntry();
        }
    }

    @Override
    public Map.Entry<K, V> pollFirstEntry() {
        synchronized (monitor) {
            return map.pollFirstEntry();
        }
    }

    @Override
    public Map.Entry<K, V> pollLastEntry() {
        synchronized (monitor) {
            return map.pollLastEntry();
        }
    }

    @Override
    public NavigableSet<K> navigableKeySet() {
        synchronized (monitor) {
            return new SynchronizedNavigableSet<>(map.navigableKeySet(), monitor);
        }
    }

    @Override
    public NavigableSet<K> descendingKeySet() {
        synchronized (monitor) {
            return new SynchronizedNavigableSet<>(map.descendingKeySet(), monitor);
        }
    }

    @Override
    public NavigableMap<K, V> descendingMap() {
        synchronized (monitor) {
            return new SynchronizedNavigableMap<>(map.descendingMap(), monitor);
        }
    }

    @Override
    public NavigableMap<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
        synchronized (monitor) {
            return new SynchronizedNavigableMap<>(map.subMap(from, fromInclusive, to, toInclusive), monitor);
        }
    }

    @Override
    public NavigableMap<K, V> headMap(K to, boolean inclusive) {
        synchronized (monitor) {
            return new SynchronizedNavigableMap<>(map.headMap(to, inclusive), monitor);
        }
    }

    @Override
    public NavigableMap<K, V> tailMap(K from, boolean inclusive) {
        synchronized (monitor) {
            return new SynchronizedNavigableMap<>(map.tailMap(from, inclusive), monitor);
        }
    }
}
