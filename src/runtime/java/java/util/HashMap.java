package java.util;

import java.io.Serializable;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.BaseEntry;
import jtvm.util.Checks;
import jtvm.util.EntrySet;
import jtvm.util.Maps;

/** A chained hash table that grows when the JDK's does, and so iterates in the same order. */
@Rules(calls = @Calls(to = "<init>", does = {Effect.WRITES, Effect.COMPARES}))
public class HashMap<K, V> extends AbstractMap<K, V> implements Map<K, V>, Cloneable, Serializable {
    /** A table smaller than SMALL_TABLE also doubles when a chain gets longer than this. */
    private static final int LONG_CHAIN = 8;

    private static final int SMALL_TABLE = 64;
    private final float loadFactor;

    /** Null until the first insertion. */
    private Mapping<K, V>[] buckets;

    /** The size above which the table doubles; before there is a table, its requested length or zero. */
    private int limit;

    private int size;
    int changes;

    public HashMap() {
        loadFactor = 0.75f;
    }

    public HashMap(int capacity) {
        this(capacity, 0.75f);
    }

    public HashMap(int capacity, float loadFactor) {
        if (capacity < 0) {
            throw new IllegalArgumentException("Illegal initial capacity: " + capacity);
        }
        if (!(loadFactor > 0)) {
            throw new IllegalArgumentException("Illegal load factor: " + loadFactor);
        }
        this.loadFactor = loadFactor;
        limit = Maps.tableLength(capacity);
    }

    public HashMap(Map<? extends K, ? extends V> source) {
        this();
        storeAll(source);
    }

    public static <K, V> HashMap<K, V> newHashMap(int mappings) {
        return new HashMap<>(Maps.capacityFor(mappings, "mappings"));
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean isEmpty() {
        return size == 0;
    }

    @Override
    public V get(Object key) {
        Mapping<K, V> found = find(key, hashOf(key));
        return found == null ? null : use(found);
    }

    @Override
    public V getOrDefault(Object key, V fallback) {
        Mapping<K, V> found = find(key, hashOf(key));
        return found == null ? fallback : use(found);
    }

    @Override
    public boolean containsKey(Object key) {
        return find(key, hashOf(key)) != null;
    }

    @Override
    public V put(K key, V value) {
        return store(key, value);
    }

    @Override
    public V putIfAbsent(K key, V value) {
        int hash = hashOf(key);
        Mapping<K, V> found = find(key, hash);
        if (found == null) {
            append(hash, key, value);
            return null;
        }
        return use(found) != null ? found.value : found.setValue(value);
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> other) {
        storeAll(other);
    }

    @Override
    public V remove(Object key) {
        Mapping<K, V> found = find(key, hashOf(key));
        if (found == null) {
            return null;
        }
        unlink(found);
        return found.value;
    }

    @Override
    public void clear() {
        changes++;
        size = 0;
        if (buckets != null) {
            Arrays.fill(buckets, null);
        }
    }

    @Override
    public V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        Objects.requireNonNull(function);
        int hash = hashOf(key);
        Mapping<K, V> found = findToCompute(key, hash);
        if (found != null && found.value != null) {
            return use(found);
        }
        int expected = changes;
        V value = function.apply(key);
        Checks.unchanged(changes, expected);
        return value == null ? null : settle(found, hash, key, value);
    }

    @Override
    public V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        int hash = hashOf(key);
        Mapping<K, V> found = findToCompute(key, hash);
        int expected = changes;
        V value = function.apply(key, found == null ? null : found.value);
        Checks.unchanged(changes, expected);
        return settle(found, hash, key, value);
    }

    @Override
    public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        Objects.requireNonNull(value);
        Objects.requireNonNull(function);
        int hash = hashOf(key);
        Mapping<K, V> found = findToCompute(key, hash);
        if (found != null && found.value != null) {
            int expected = changes;
            value = function.apply(found.value, value);
            Checks.unchanged(changes, expected);
        }
        return settle(found, hash, key, value);
    }

    @Override
    public void forEach(BiConsumer<? super K, ? super V> action) {
        int expected = changes;
        super.forEach(action);
        Checks.unchanged(changes, expected);
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new EntrySet<K, V>(this) {
            @Override
            public Iterator<Map.Entry<K, V>> iterator() {
                return new Cursor(first());
            }
        };
    }

    @Override
    public Object clone() {
        return new HashMap<>(this);
    }

    // LinkedHashMap overrides the next six methods to keep its order.
    Mapping<K, V> newMapping(int hash, K key, V value) {
        return new Mapping<>(hash, key, value);
    }

    V use(Mapping<K, V> mapping) {
        return mapping.value;
    }

    void inserted() {}

    void unlink(Mapping<K, V> mapping) {
        int index = mapping.hash & (buckets.length - 1);
        Mapping<K, V> before = buckets[index];
        if (before == mapping) {
            buckets[index] = mapping.next;
        } else {
            while (before.next != mapping) {
                before = before.next;
            }
            before.next = mapping.next;
        }
        size--;
        changes++;
    }

    Mapping<K, V> first() {
        return size == 0 ? null : firstFrom(0);
    }

    Mapping<K, V> after(Mapping<K, V> mapping) {
        return mapping.next != null ? mapping.next : firstFrom((mapping.hash & (buckets.length - 1)) + 1);
    }

    @Override
    public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return super.computeIfPresent(key, Checks.leavingAlone(function, () -> changes));
    }

    private Mapping<K, V> firstFrom(int index) {
        Mapping<K, V>[] table = buckets;
        for (; index < table.length; index++) {
            if (table[index] != null) {
                return table[index];
            }
        }
        return null;
    }

    private static int hashOf(Object key) {
        if (key == null) {
            return 0;
        }
        int code = key.hashCode();
        return code ^ (code >>> 16);
    }

    private Mapping<K, V> find(Object key, int hash) {
        Mapping<K, V>[] table = buckets;
        if (table == null) {
            return null;
        }
        for (Mapping<K, V> mapping = table[hash & (table.length - 1)];
                mapping != null;
                mapping = mapping.next) {
            if (mapping.hash == hash
                    && (mapping.key == key || key != null && key.equals(mapping.key))) {
                return mapping;
            }
        }
        return null;
    }

    private V store(K key, V value) {
        int hash = hashOf(key);
        Mapping<K, V> found = find(key, hash);
        if (found == null) {
            append(hash, key, value);
            return null;
        }
        V old = use(found);
        found.value = value;
        return old;
    }

    private void storeAll(Map<? extends K, ? extends V> source) {
        int count = source.size();
        if (count == 0) {
            return;
        }
        if (buckets == null) {
            int wanted = (int) (count / loadFactor + 1);
            if (wanted > limit) {
                limit = Maps.tableLength(wanted);
            }
        } else {
            while (count > limit) {
                grow();
            }
        }
        for (Map.Entry<? extends K, ? extends V> entry : source.entrySet()) {
            store(entry.getKey(), entry.getValue());
        }
    }

    private void append(int hash, K key, V value) {
        if (buckets == null) {
            grow();
        }
        Mapping<K, V> added = newMapping(hash, key, value);
        int index = hash & (buckets.length - 1);
        Mapping<K, V> last = buckets[index];
        if (last == null) {
            buckets[index] = added;
        } else {
            int length = 2;
            for (; last.next != null; last = last.next) {
                length++;
            }
            last.next = added;
            if (length > LONG_CHAIN && buckets.length < SMALL_TABLE) {
                grow();
            } else if (length > LONG_CHAIN) {
                Maps.assumeNoTree();
            }
        }
        changes++;
        if (++size > limit) {
            grow();
        }
        inserted();
    }

    /** Unlike put, the computing methods grow the table before they insert, and insert at the head of a chain. */
    private Mapping<K, V> findToCompute(K key, int hash) {
        if (buckets == null || size > limit) {
            grow();
        }
        return find(key, hash);
    }

    private V settle(Mapping<K, V> found, int hash, K key, V value) {
        if (found == null) {
            if (value != null) {
                prepend(newMapping(hash, key, value));
            }
        } else if (value == null) {
            unlink(found);
        } else {
            found.value = value;
            use(found);
        }
        return value;
    }

    private void prepend(Mapping<K, V> added) {
        int index = added.hash & (buckets.length - 1);
        added.next = buckets[index];
        buckets[index] = added;
        if (buckets.length < SMALL_TABLE) {
            int length = 0;
            for (Mapping<K, V> mapping = added; mapping != null; mapping = mapping.next) {
                length++;
            }
            if (length >= LONG_CHAIN) {
                grow();
            }
        }
        changes++;
        size++;
        inserted();
    }

    private void grow() {
        Mapping<K, V>[] old = buckets;
        int length = old != null ? old.length * 2 : limit > 0 ? limit : 16;
        Mapping<K, V>[] table = new Mapping[length];
        limit =
                old != null && old.length >= 16
                        ? Math.max(limit * 2, limit)
                        : (int) (length * loadFactor);
        buckets = table;
        if (old == null) {
            return;
        }
        for (Mapping<K, V> chain : old) {
            for (Mapping<K, V> mapping = reversed(chain); mapping != null; ) {
                Mapping<K, V> rest = mapping.next;
                int index = mapping.hash & (length - 1);
                mapping.next = table[index];
                table[index] = mapping;
                mapping = rest;
            }
        }
    }

    /** Pushing a reversed chain onto the new buckets keeps its order. */
    private static <K, V> Mapping<K, V> reversed(Mapping<K, V> chain) {
        Mapping<K, V> done = null;
        while (chain != null) {
            Mapping<K, V> rest = chain.next;
            chain.next = done;
            done = chain;
            chain = rest;
        }
        return done;
    }

    static class Mapping<K, V> extends BaseEntry<K, V> {
        final int hash;
        final K key;
        V value;
        Mapping<K, V> next;

        Mapping(int hash, K key, V value) {
            this.hash = hash;
            this.key = key;
            this.value = value;
        }

        @Override
        public final K getKey() {
            return key;
        }

        @Override
        public final V getValue() {
            return value;
        }

        @Override
        public final V setValue(V replacement) {
            V old = value;
            value = replacement;
            return old;
        }
    }

    class Cursor implements Iterator<Map.Entry<K, V>> {
        private Mapping<K, V> ahead;
        private Mapping<K, V> current;
        private int expected = changes;

        Cursor(Mapping<K, V> start) {
            ahead = start;
        }

        Mapping<K, V> successor(Mapping<K, V> mapping) {
            return after(mapping);
        }

        @Override
        public boolean hasNext() {
            return ahead != null;
        }

        @Override
        public Map.Entry<K, V> next() {
            Checks.unchanged(changes, expected);
            Checks.more(ahead != null);
            current = ahead;
            ahead = successor(current);
            return current;
        }

        @Override
        public void remove() {
            Checks.state(current != null);
            Checks.unchanged(changes, expected);
            unlink(current);
            current = null;
            expected = changes;
        }
    }
}
