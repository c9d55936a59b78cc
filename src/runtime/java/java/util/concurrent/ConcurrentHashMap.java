package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.sync.Gate;
import jtvm.util.Checks;
import jtvm.util.EntrySet;
import jtvm.util.KeySet;
import jtvm.util.Maps;
import jtvm.util.WriteThroughEntry;
import jtvm.vm.Concurrent;

/** A thread-safe hash map. An update of a key happens before a retrieval that reports it. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "<init>", does = Effect.COMPARES))
@Concurrent
public class ConcurrentHashMap<K, V> extends AbstractMap<K, V>
        implements ConcurrentMap<K, V>, Serializable {
    private final Gate gate = new Gate(this);
    private final ChainTable<K, V> table;

    public ConcurrentHashMap() {
        table = new ChainTable<>(16);
    }

    public ConcurrentHashMap(int capacity) {
        this(capacity, 0.75f, 1);
    }

    public ConcurrentHashMap(int capacity, float loadFactor) {
        this(capacity, loadFactor, 1);
    }

    public ConcurrentHashMap(int capacity, float loadFactor, int concurrency) {
        Checks.argument(capacity >= 0 && loadFactor > 0 && concurrency > 0);
        table =
                new ChainTable<>(
                        Maps.tableLength(
                                (int) (1.0 + Math.max(capacity, concurrency) / loadFactor)));
    }

    public ConcurrentHashMap(Map<? extends K, ? extends V> source) {
        this();
        putAll(source);
    }

    public static <K> KeySetView<K, Boolean> newKeySet() {
        return new ConcurrentHashMap<K, Boolean>().keySet(true);
    }

    public static <K> KeySetView<K, Boolean> newKeySet(int capacity) {
        return new ConcurrentHashMap<K, Boolean>(capacity).keySet(true);
    }

    @Override
    public int size() {
        synchronized (gate) {
            return table.size;
        }
    }

    public long mappingCount() {
        return size();
    }

    @Override
    public V get(Object key) {
        int hash = ChainTable.hashOf(key);
        synchronized (gate) {
            ChainTable.Cell<K, V> cell = table.find(key, hash);
            return cell == null ? null : cell.value;
        }
    }

    @Override
    public boolean containsKey(Object key) {
        return get(key) != null;
    }

    public boolean contains(Object value) {
        return containsValue(value);
    }

    @Override
    public V put(K key, V value) {
        return store(key, value, true);
    }

    @Override
    public V putIfAbsent(K key, V value) {
        return store(key, value, false);
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> other) {
        int count = other.size();
        synchronized (gate) {
            table.reserve(count);
        }
        super.putAll(other);
    }

    @Override
    public V remove(Object key) {
        return exchange(key, null, null);
    }

    @Override
    public boolean remove(Object key, Object value) {
        return value != null && exchange(key, value, null) != null;
    }

    @Override
    public V replace(K key, V value) {
        return exchange(key, null, Objects.requireNonNull(value));
    }

    @Override
    public boolean replace(K key, V expected, V value) {
        return exchange(key, Objects.requireNonNull(expected), Objects.requireNonNull(value))
                != null;
    }

    @Override
    public void clear() {
        for (K key : keySet()) {
            remove(key);
        }
    }

    @Override
    public V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        Objects.requireNonNull(function);
        return update(key, (same, old) -> function.apply(key), false);
    }

    @Override
    public V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return update(key, Objects.requireNonNull(function), true);
    }

    @Override
    public KeySetView<K, V> keySet() {
        return new KeySetView<>(this, null);
    }

    public KeySetView<K, V> keySet(V filler) {
        return new KeySetView<>(this, Objects.requireNonNull(filler));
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

    public Enumeration<K> keys() {
        return Collections.enumeration(keySet());
    }

    public Enumeration<V> elements() {
        return Collections.enumeration(values());
    }

    // The bulk operations run in the calling thread, whatever the threshold.
    public void forEach(long threshold, BiConsumer<? super K, ? super V> action) {
        forEach(action);
    }

    public <U> U search(long threshold, BiFunction<? super K, ? super V, ? extends U> function) {
        return this.<U>results(function).findFirst().orElse(null);
    }

    public <U> U reduce(
            long threshold,
            BiFunction<? super K, ? super V, ? extends U> function,
            BiFunction<? super U, ? super U, ? extends U> reducer) {
        return this.<U>results(function).reduce(reducer::apply).orElse(null);
    }

    public void forEachKey(long threshold, Consumer<? super K> action) {
        keySet().forEach(action);
    }

    public <U> U searchKeys(long threshold, Function<? super K, ? extends U> function) {
        return this.<U>search(threshold, (key, value) -> function.apply(key));
    }

    public K reduceKeys(long threshold, BiFunction<? super K, ? super K, ? extends K> reducer) {
        return this.<K>reduce(threshold, (key, value) -> key, reducer);
    }

    public void forEachValue(long threshold, Consumer<? super V> action) {
        values().forEach(action);
    }

    public <U> U searchValues(long threshold, Function<? super V, ? extends U> function) {
        return this.<U>search(threshold, (key, value) -> function.apply(value));
    }

    public V reduceValues(long threshold, BiFunction<? super V, ? super V, ? extends V> reducer) {
        return this.<V>reduce(threshold, (key, value) -> value, reducer);
    }

    public <U> void forEach(
            long threshold,
            BiFunction<? super K, ? super V, ? extends U> function,
            Consumer<? super U> action) {
        this.<U>results(function).forEach(action);
    }

    public void forEachEntry(long threshold, Consumer<? super Map.Entry<K, V>> action) {
        entrySet().forEach(action);
    }

    public <U> U reduceKeys(
            long threshold,
            Function<? super K, ? extends U> function,
            BiFunction<? super U, ? super U, ? extends U> reducer) {
        return this.<U>reduce(threshold, (key, value) -> function.apply(key), reducer);
    }

    public <U> U reduceValues(
            long threshold,
            Function<? super V, ? extends U> function,
            BiFunction<? super U, ? super U, ? extends U> reducer) {
        return this.<U>reduce(threshold, (key, value) -> function.apply(value), reducer);
    }

    public int reduceToInt(
            long threshold,
            ToIntBiFunction<? super K, ? super V> function,
            int basis,
            IntBinaryOperator reducer) {
        return entrySet().stream()
                .mapToInt(entry -> function.applyAsInt(entry.getKey(), entry.getValue()))
                .reduce(basis, reducer);
    }

    public int reduceValuesToInt(
            long threshold,
            ToIntFunction<? super V> function,
            int basis,
            IntBinaryOperator reducer) {
        return values().stream().mapToInt(function).reduce(basis, reducer);
    }

    public long reduceValuesToLong(
            long threshold,
            ToLongFunction<? super V> function,
            long basis,
            LongBinaryOperator reducer) {
        return values().stream().mapToLong(function).reduce(basis, reducer);
    }

    private <U> Stream<U> results(BiFunction<? super K, ? super V, ? extends U> function) {
        return entrySet().stream()
                .<U>map(entry -> function.apply(entry.getKey(), entry.getValue()))
                .filter(result -> result != null);
    }

    private V store(K key, V value, boolean overwrite) {
        int hash = ChainTable.hashOf(key);
        Objects.requireNonNull(value);
        synchronized (gate) {
            ChainTable.Cell<K, V> cell = findIdle(key, hash);
            if (cell == null) {
                cell = table.add(key, hash);
            }
            V old = cell.value;
            if (overwrite || old == null) {
                table.set(cell, value);
            }
            return old;
        }
    }

    /** Changes a present value, provided that it is the expected one if that is not null. */
    private V exchange(Object key, Object expected, V value) {
        int hash = ChainTable.hashOf(key);
        synchronized (gate) {
            ChainTable.Cell<K, V> cell = findIdle(key, hash);
            if (cell == null || expected != null && !Objects.equals(expected, cell.value)) {
                return null;
            }
            V old = cell.value;
            table.set(cell, value);
            return old;
        }
    }

    /** The function runs outside the gate: it may block, and what it touches is checked for races. */
    private V update(
            K key, BiFunction<? super K, ? super V, ? extends V> function, boolean evenIfPresent) {
        int hash = ChainTable.hashOf(key);
        ChainTable.Cell<K, V> cell;
        V value;
        synchronized (gate) {
            cell = findIdle(key, hash);
            if (cell == null) {
                cell = table.add(key, hash);
            } else if (!evenIfPresent) {
                return cell.value;
            }
            cell.computing = Thread.currentThread();
            value = cell.value;
        }
        try {
            value = function.apply(key, value);
            return value;
        } finally {
            synchronized (gate) {
                cell.computing = null;
                table.set(cell, value);
                gate.notifyAll();
            }
        }
    }

    private ChainTable.Cell<K, V> findIdle(Object key, int hash) {
        while (true) {
            ChainTable.Cell<K, V> cell = table.find(key, hash);
            if (cell == null || cell.computing == null) {
                return cell;
            }
            if (cell.computing == Thread.currentThread()) {
                throw new IllegalStateException("Recursive update");
            }
            gate.awaitUninterruptibly();
        }
    }

    /** Goes chain by chain and one entry ahead, so it sees the changes that java's iterator sees. */
    private final class Cursor implements Iterator<Map.Entry<K, V>> {
        private final ArrayDeque<ChainTable.Cell<K, V>> chain = new ArrayDeque<>();
        private final int length;
        private int index;
        private ChainTable.Cell<K, V> ahead;
        private V aheadValue;
        private K current;

        Cursor() {
            synchronized (gate) {
                length = table.length();
                advance();
            }
        }

        @Override
        public boolean hasNext() {
            return ahead != null;
        }

        @Override
        public Map.Entry<K, V> next() {
            synchronized (gate) {
                Vm.acquire(Checks.present(ahead));
                current = ahead.key;
                V value = ahead.value != null ? ahead.value : aheadValue;
                advance();
                return new WriteThroughEntry<>(ConcurrentHashMap.this, current, value);
            }
        }

        @Override
        public void remove() {
            Checks.state(current != null);
            ConcurrentHashMap.this.remove(current);
            current = null;
        }

        private void advance() {
            do {
                while (chain.isEmpty() && index < length) {
                    table.collect(index++, length, chain);
                }
                ahead = chain.poll();
                aheadValue = ahead == null ? null : ahead.value;
            } while (ahead != null && aheadValue == null);
        }
    }

    /** The keys of a map, to which more can be added if it has a value to give them. */
    public static class KeySetView<K, V> extends KeySet<K> implements Serializable {
        private final ConcurrentHashMap<K, V> owner;
        private final V filler;

        KeySetView(ConcurrentHashMap<K, V> owner, V filler) {
            super(owner);
            this.owner = owner;
            this.filler = filler;
        }

        @Override
        public boolean add(K key) {
            return filler == null ? super.add(key) : owner.putIfAbsent(key, filler) == null;
        }

        public ConcurrentHashMap<K, V> getMap() {
            return owner;
        }

        public V getMappedValue() {
            return filler;
        }
    }
}
