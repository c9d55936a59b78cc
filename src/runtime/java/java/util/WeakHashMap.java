package java.util;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import jtvm.util.Maps;

/** A map that does not keep its keys alive. Any call may drop the entries of keys that are gone. */
public class WeakHashMap<K, V> extends AbstractMap<K, V> implements Map<K, V> {
    /** Stands for the null key, which a reference could not tell from one that is gone. */
    private static final Object NULL = new Object();

    /** Once it has been cleared, it equals only itself. */
    private static final class Key extends WeakReference<Object> {
        private final int hash;

        Key(Object key, ReferenceQueue<Object> queue) {
            super(key == null ? NULL : key, queue);
            hash = Objects.hashCode(key);
        }

        @Override
        public boolean equals(Object other) {
            if (other == this) {
                return true;
            }
            Object own = get();
            Object theirs = ((Key) other).get();
            return own != null && (own == theirs || own.equals(theirs));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    private final HashMap<Key, V> entries;
    private final ReferenceQueue<Object> gone = new ReferenceQueue<>();

    public WeakHashMap() {
        entries = new HashMap<>();
    }

    public WeakHashMap(int capacity) {
        entries = new HashMap<>(capacity);
    }

    public WeakHashMap(int capacity, float loadFactor) {
        entries = new HashMap<>(capacity, loadFactor);
    }

    public WeakHashMap(Map<? extends K, ? extends V> other) {
        this();
        putAll(other);
    }

    private HashMap<Key, V> living() {
        for (Reference<?> key = gone.poll(); key != null; key = gone.poll()) {
            entries.remove(key);
        }
        return entries;
    }

    @Override
    public int size() {
        return living().size();
    }

    @Override
    public boolean containsKey(Object key) {
        return living().containsKey(new Key(key, null));
    }

    @Override
    public V get(Object key) {
        return living().get(new Key(key, null));
    }

    @Override
    public V put(K key, V value) {
        return living().put(new Key(key, gone), value);
    }

    @Override
    public V remove(Object key) {
        return living().remove(new Key(key, null));
    }

    @Override
    public void clear() {
        living().clear();
    }

    @Override
    public Set<Entry<K, V>> entrySet() {
        return new AbstractSet<Entry<K, V>>() {
            @Override
            public int size() {
                return WeakHashMap.this.size();
            }

            @Override
            public Iterator<Entry<K, V>> iterator() {
                return new Walk();
            }
        };
    }

    public static <K, V> WeakHashMap<K, V> newWeakHashMap(int mappings) {
        return new WeakHashMap<>(Maps.capacityFor(mappings, "mappings"));
    }

    /** It holds the keys that were alive when it began, so that none goes while it lasts. */
    private final class Walk implements Iterator<Entry<K, V>> {
        private final List<Object> held = new ArrayList<>();
        private final Iterator<Entry<Key, V>> inner;

        Walk() {
            for (Key key : entries.keySet()) {
                held.add(key.get());
            }
            inner = living().entrySet().iterator();
        }

        @Override
        public boolean hasNext() {
            return inner.hasNext();
        }

        @Override
        public Entry<K, V> next() {
            Entry<Key, V> entry = inner.next();
            Object key = entry.getKey().get();
            return new SimpleEntry<K, V>(key == NULL ? null : (K) key, entry.getValue()) {
                @Override
                public V setValue(V value) {
                    entry.setValue(value);
                    return super.setValue(value);
                }
            };
        }

        @Override
        public void remove() {
            inner.remove();
        }
    }
}
