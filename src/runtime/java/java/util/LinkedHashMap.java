package java.util;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;

/** A hash map that iterates in the order of insertion, or of use. */
@Rules(calls = {
    // Reading a map that is ordered by access changes it.
    @Calls(to = "<init>(int,float,boolean)", does = Effect.REFUSED),
    @Calls(to = "<init>", does = {Effect.WRITES, Effect.COMPARES}),
})
public class LinkedHashMap<K, V> extends HashMap<K, V> implements Map<K, V> {
    private final boolean accessOrder;
    private Linked<K, V> oldest;
    private Linked<K, V> newest;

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
        if (accessOrder && mapping != newest) {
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

    private void attach(Linked<K, V> mapping) {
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
}
