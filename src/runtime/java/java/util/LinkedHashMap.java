package java.util;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.EntrySet;
import jtvm.util.Maps;

/** A hash map that iterates in the order of insertion, or of use. */
@Rules(calls = {
    // Reading a map that is ordered by access changes it.
    @Calls(to = "<init>(int,float,boolean)", does = Effect.REFUSED),
    @Calls(to = "<init>", does = {Effect.WRITES, Effect.COMPARES}),
})
public class LinkedHashMap<K, V> extends HashMap<K, V> implements SequencedMap<K, V> {
    private final boolean accessOrder;
    private Linked<K, V> oldest;
    private Linked<K, V> newest;

    /** The end at which the present {@code put} leaves its mapping, whether that is new or not; usually null. */
    private End placement;

    private enum End {
        FIRST,
        LAST
    }

    public LinkedHashMap() {
        accessOrder = false;
    }

    public LinkedHashMap(int capacity) {
        this(capacity, 0.75f, false);
    }

    public LinkedHashMap(int capacity, float loadFactor) {
        this(capacity, loadFactor, false);
    }

    public LinkedHashMap(int capacity, float loadFactor, boolean accessOrder) {
        super(capacity, loadFactor);
        this.accessOrder = accessOrder;
    }

    public LinkedHashMap(Map<? extends K, ? extends V> source) {
        this();
        super.putAll(source);
    }

    public static <K, V> LinkedHashMap<K, V> newLinkedHashMap(int mappings) {
        return new LinkedHashMap<>(Maps.capacityFor(mappings, "mappings"));
    }

    @Override
    public V putFirst(K key, V value) {
        return putAt(End.FIRST, key, value);
    }

    @Override
    public V putLast(K key, V value) {
        return putAt(End.LAST, key, value);
    }

    @Override
    public SequencedMap<K, V> reversed() {
        return new Reversed();
    }

    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return false;
    }

    @Override
    public void clear() {
        super.clear();
        oldest = null;
        newest = null;
    }

    @Override
    public Object clone() {
        LinkedHashMap<K, V> copy = new LinkedHashMap<>(16, 0.75f, accessOrder);
        copy.putAll(this);
        return copy;
    }

    @Override
    Mapping<K, V> newMapping(int hash, K key, V value) {
        Linked<K, V> added = new Linked<>(hash, key, value);
        attach(added);
        return added;
    }

    @Override
    V use(Mapping<K, V> mapping) {
        if (accessOrder && mapping != newest && placement == null || placement != null && mapping != placed()) {
            detach((Linked<K, V>) mapping);
            attach((Linked<K, V>) mapping);
            changes++;
        }
        return mapping.value;
    }

    @Override
    void inserted() {
        Linked<K, V> eldest = oldest;
        if (removeEldestEntry(eldest)) {
            super.remove(eldest.key);
        }
    }

    @Override
    void unlink(Mapping<K, V> mapping) {
        super.unlink(mapping);
        detach((Linked<K, V>) mapping);
    }

    @Override
    Mapping<K, V> first() {
        return oldest;
    }

    @Override
    Mapping<K, V> after(Mapping<K, V> mapping) {
        return ((Linked<K, V>) mapping).newer;
    }

    private V putAt(End end, K key, V value) {
        placement = end;
        try {
            return put(key, value);
        } finally {
            placement = null;
        }
    }

    /** The mapping that is at the end of {@code placement} now. */
    private Linked<K, V> placed() {
        return placement == End.FIRST ? oldest : newest;
    }

    private void attach(Linked<K, V> mapping) {
        if (placement != null && placement == End.FIRST && oldest != null) {
            mapping.older = null;
            mapping.newer = oldest;
            oldest.older = mapping;
            oldest = mapping;
            return;
        }
        mapping.older = newest;
        mapping.newer = null;
        if (newest == null) {
            oldest = mapping;
        } else {
            newest.newer = mapping;
        }
        newest = mapping;
    }

    private void detach(Linked<K, V> mapping) {
        if (mapping.older == null) {
            oldest = mapping.newer;
        } else {
            mapping.older.newer = mapping.newer;
        }
        if (mapping.newer == null) {
            newest = mapping.older;
        } else {
            mapping.newer.older = mapping.older;
        }
    }

    private static final class Linked<K, V> extends Mapping<K, V> {
        Linked<K, V> older;
        Linked<K, V> newer;

        Linked(int hash, K key, V value) {
            super(hash, key, value);
        }
    }

    /** A view from the newest mapping to the oldest. */
    private final class Reversed extends AbstractMap<K, V> implements SequencedMap<K, V> {
        @Override
        public int size() {
            return LinkedHashMap.this.size();
        }

        @Override
        public boolean containsKey(Object key) {
            return LinkedHashMap.this.containsKey(key);
        }

        @Override
        public V get(Object key) {
            return LinkedHashMap.this.get(key);
        }

        @Override
        public V put(K key, V value) {
            return LinkedHashMap.this.put(key, value);
        }

        @Override
        public V putFirst(K key, V value) {
            return LinkedHashMap.this.putLast(key, value);
        }

        @Override
        public V putLast(K key, V value) {
            return LinkedHashMap.this.putFirst(key, value);
        }

        @Override
        public V remove(Object key) {
            return LinkedHashMap.this.remove(key);
        }

        @Override
        public void clear() {
            LinkedHashMap.this.clear();
        }

        @Override
        public SequencedMap<K, V> reversed() {
            return LinkedHashMap.this;
        }

        @Override
        public Set<Map.Entry<K, V>> entrySet() {
            return new EntrySet<K, V>(this) {
                @Override
                public Iterator<Map.Entry<K, V>> iterator() {
                    return new Cursor(newest) {
                        @Override
                        Mapping<K, V> successor(Mapping<K, V> mapping) {
                            return ((Linked<K, V>) mapping).older;
                        }
                    };
                }
            };
        }
    }
}
