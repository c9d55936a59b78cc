package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongBiFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.util.Checks;
import jtvm.util.EntrySet;
import jtvm.util.KeySet;
import jtvm.util.Maps;
import jtvm.util.Values;
import jtvm.vm.Concurrent;

/** A thread-safe hash map. An update of a key happens before a retrieval that reports it. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "<init>", does = Effect.COMPARES))
@Concurrent
public class ConcurrentHashMap<K, V> extends AbstractMap<K, V>
        implements ConcurrentMap<K, V>, Serializable {
    private final Bins<K, V> bins;

    public ConcurrentHashMap() {
        bins = new Bins<>(this, 16);
    }

    public ConcurrentHashMap(int capacity) {
        this(capacity, 0.75f, 1);
    }

    public ConcurrentHashMap(int capacity, float loadFactor) {
        this(capacity, loadFactor, 1);
    }

    public ConcurrentHashMap(int capacity, float loadFactor, int concurrency) {
        Checks.argument(capacity >= 0 && loadFactor > 0 && concurrency > 0);
        bins = new Bins<>(this, Maps.tableLength((int) (1.0 + Math.max(capacity, concurrency) / loadFactor)));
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
        return bins.size();
    }

    public long mappingCount() {
        return size();
    }

    @Override
    public V get(Object key) {
        return bins.get(key);
    }

    @Override
    public boolean containsKey(Object key) {
        return get(key) != null;
    }

    @Override
    public boolean containsValue(Object value) {
        return super.containsValue(Objects.requireNonNull(value));
    }

    public boolean contains(Object value) {
        return containsValue(value);
    }

    @Override
    public V put(K key, V value) {
        return bins.put(key, value, true);
    }

    @Override
    public V putIfAbsent(K key, V value) {
        return bins.put(key, value, false);
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> other) {
        bins.reserve(other.size());
        super.putAll(other);
    }

    @Override
    public V remove(Object key) {
        return bins.exchange(key, null, null);
    }

    @Override
    public boolean remove(Object key, Object value) {
        return value != null && bins.exchange(key, value, null) != null;
    }

    @Override
    public V replace(K key, V value) {
        return bins.exchange(key, null, Objects.requireNonNull(value));
    }

    @Override
    public boolean replace(K key, V expected, V value) {
        return bins.exchange(key, Objects.requireNonNull(expected), Objects.requireNonNull(value))
                != null;
    }

    @Override
    public void clear() {
        bins.clear();
    }

    @Override
    public void forEach(BiConsumer<? super K, ? super V> action) {
        traversal(entry -> entry).forEach(entry -> action.accept(entry.getKey(), entry.getValue()));
    }

    @Override
    public V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        Objects.requireNonNull(function);
        return bins.compute(key, Bins.IF_ABSENT, null, (Object same, Object none) -> function.apply(key));
    }

    @Override
    public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return bins.compute(key, Bins.IF_PRESENT, null, Objects.requireNonNull(function));
    }

    @Override
    public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        return bins.compute(key, Bins.IF_PRESENT, Objects.requireNonNull(value), Objects.requireNonNull(function));
    }

    @Override
    public V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return bins.compute(key, Bins.ALWAYS, null, Objects.requireNonNull(function));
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
                return walk(true);
            }

            @Override
            public void forEach(Consumer<? super Map.Entry<K, V>> action) {
                traversal(entry -> entry).forEach(action);
            }

            @Override
            public Stream<Map.Entry<K, V>> stream() {
                return traversal(entry -> entry).stream();
            }

            @Override
            public boolean removeIf(Predicate<? super Map.Entry<K, V>> filter) {
                return removeEntries(filter);
            }
        };
    }

    @Override
    public Collection<V> values() {
        return new Values<V>(this) {
            @Override
            public void forEach(Consumer<? super V> action) {
                traversal(entry -> entry.getValue()).forEach(action);
            }

            @Override
            public Stream<V> stream() {
                return traversal(entry -> entry.getValue()).stream();
            }

            @Override
            public boolean removeIf(Predicate<? super V> filter) {
                return removeEntries(entry -> filter.test(entry.getValue()));
            }
        };
    }

    public Enumeration<K> keys() {
        return Collections.enumeration(keySet());
    }

    public Enumeration<V> elements() {
        return Collections.enumeration(values());
    }

    public void forEach(long threshold, BiConsumer<? super K, ? super V> action) {
        forEachEntry(threshold, entry -> action.accept(entry.getKey(), entry.getValue()));
    }

    public <U> U search(long threshold, BiFunction<? super K, ? super V, ? extends U> function) {
        return bulk(threshold).<U>search(function);
    }

    public <U> U reduce(
            long threshold,
            BiFunction<? super K, ? super V, ? extends U> function,
            BiFunction<? super U, ? super U, ? extends U> reducer) {
        return bulk(threshold).<U>reduce(function, reducer);
    }

    public void forEachKey(long threshold, Consumer<? super K> action) {
        forEachEntry(threshold, entry -> action.accept(entry.getKey()));
    }

    public <U> U searchKeys(long threshold, Function<? super K, ? extends U> function) {
        return this.<U>search(threshold, (key, value) -> function.apply(key));
    }

    public K reduceKeys(long threshold, BiFunction<? super K, ? super K, ? extends K> reducer) {
        return this.<K>reduce(threshold, (key, value) -> key, reducer);
    }

    public void forEachValue(long threshold, Consumer<? super V> action) {
        forEachEntry(threshold, entry -> action.accept(entry.getValue()));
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
        forEachEntry(
                threshold,
                entry -> {
                    U result = function.apply(entry.getKey(), entry.getValue());
                    if (result != null) {
                        action.accept(result);
                    }
                });
    }

    public void forEachEntry(long threshold, Consumer<? super Map.Entry<K, V>> action) {
        bulk(threshold).forEach(action);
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
        return bulk(threshold)
                .<Integer>fold(
                        basis,
                        (sum, entry) -> reducer.applyAsInt(sum, function.applyAsInt(entry.getKey(), entry.getValue())),
                        reducer::applyAsInt);
    }

    public int reduceValuesToInt(
            long threshold,
            ToIntFunction<? super V> function,
            int basis,
            IntBinaryOperator reducer) {
        return reduceToInt(threshold, (key, value) -> function.applyAsInt(value), basis, reducer);
    }

    public long reduceValuesToLong(
            long threshold,
            ToLongFunction<? super V> function,
            long basis,
            LongBinaryOperator reducer) {
        return bulk(threshold)
                .<Long>fold(
                        basis,
                        (sum, entry) -> reducer.applyAsLong(sum, function.applyAsLong(entry.getValue())),
                        reducer::applyAsLong);
    }

    public <U> void forEachEntry(
            long threshold,
            Function<Map.Entry<K, V>, ? extends U> function,
            Consumer<? super U> action) {
        Objects.requireNonNull(function);
        this.<U>forEach(threshold, (key, value) -> function.apply(entry(key, value)), action);
    }

    public <U> void forEachKey(
            long threshold,
            Function<? super K, ? extends U> function,
            Consumer<? super U> action) {
        Objects.requireNonNull(function);
        this.<U>forEach(threshold, (key, value) -> function.apply(key), action);
    }

    public <U> void forEachValue(
            long threshold,
            Function<? super V, ? extends U> function,
            Consumer<? super U> action) {
        Objects.requireNonNull(function);
        this.<U>forEach(threshold, (key, value) -> function.apply(value), action);
    }

    public <U> U searchEntries(
            long threshold,
            Function<Map.Entry<K, V>, ? extends U> function) {
        return this.<U>search(threshold, (key, value) -> function.apply(entry(key, value)));
    }

    public Map.Entry<K, V> reduceEntries(
            long threshold,
            BiFunction<Map.Entry<K, V>, Map.Entry<K, V>, ? extends Map.Entry<K, V>> reducer) {
        return this.<Map.Entry<K, V>>reduce(threshold, (key, value) -> entry(key, value), reducer);
    }

    public <U> U reduceEntries(
            long threshold,
            Function<Map.Entry<K, V>, ? extends U> function,
            BiFunction<? super U, ? super U, ? extends U> reducer) {
        return this.<U>reduce(threshold, (key, value) -> function.apply(entry(key, value)), reducer);
    }

    public int reduceEntriesToInt(
            long threshold,
            ToIntFunction<Map.Entry<K, V>> function,
            int basis,
            IntBinaryOperator reducer) {
        return reduceToInt(threshold, (key, value) -> function.applyAsInt(entry(key, value)), basis, reducer);
    }

    public int reduceKeysToInt(
            long threshold,
            ToIntFunction<? super K> function,
            int basis,
            IntBinaryOperator reducer) {
        return reduceToInt(threshold, (key, value) -> function.applyAsInt(key), basis, reducer);
    }

    public long reduceToLong(
            long threshold,
            ToLongBiFunction<? super K, ? super V> function,
            long basis,
            LongBinaryOperator reducer) {
        BiFunction<Long, Map.Entry<K, V>, Long> add =
                (sum, entry) -> reducer.applyAsLong(sum, function.applyAsLong(entry.getKey(), entry.getValue()));
        return bulk(threshold).<Long>fold(basis, add, reducer::applyAsLong);
    }

    public long reduceEntriesToLong(
            long threshold,
            ToLongFunction<Map.Entry<K, V>> function,
            long basis,
            LongBinaryOperator reducer) {
        return reduceToLong(threshold, (key, value) -> function.applyAsLong(entry(key, value)), basis, reducer);
    }

    public long reduceKeysToLong(
            long threshold,
            ToLongFunction<? super K> function,
            long basis,
            LongBinaryOperator reducer) {
        return reduceToLong(threshold, (key, value) -> function.applyAsLong(key), basis, reducer);
    }

    public double reduceToDouble(
            long threshold,
            ToDoubleBiFunction<? super K, ? super V> function,
            double basis,
            DoubleBinaryOperator reducer) {
        BiFunction<Double, Map.Entry<K, V>, Double> add =
                (sum, entry) -> reducer.applyAsDouble(sum, function.applyAsDouble(entry.getKey(), entry.getValue()));
        return bulk(threshold).<Double>fold(basis, add, reducer::applyAsDouble);
    }

    public double reduceEntriesToDouble(
            long threshold,
            ToDoubleFunction<Map.Entry<K, V>> function,
            double basis,
            DoubleBinaryOperator reducer) {
        return reduceToDouble(threshold, (key, value) -> function.applyAsDouble(entry(key, value)), basis, reducer);
    }

    public double reduceKeysToDouble(
            long threshold,
            ToDoubleFunction<? super K> function,
            double basis,
            DoubleBinaryOperator reducer) {
        return reduceToDouble(threshold, (key, value) -> function.applyAsDouble(key), basis, reducer);
    }

    public double reduceValuesToDouble(
            long threshold,
            ToDoubleFunction<? super V> function,
            double basis,
            DoubleBinaryOperator reducer) {
        return reduceToDouble(threshold, (key, value) -> function.applyAsDouble(value), basis, reducer);
    }

    private Map.Entry<K, V> entry(K key, V value) {
        return new AbstractMap.SimpleImmutableEntry<K, V>(key, value);
    }

    private BulkOperations<K, V> bulk(long threshold) {
        return new BulkOperations<>(this, bins, threshold);
    }

    private Iterator<Map.Entry<K, V>> walk(boolean looksAhead) {
        int length = bins.length();
        return new BinWalk<>(this, bins, length, 0, length, looksAhead);
    }

    private <E> Collection<E> traversal(Function<Map.Entry<K, V>, E> part) {
        Supplier<Iterator<E>> cursors =
                () -> {
                    Iterator<Map.Entry<K, V>> entries = walk(false);
                    return new Iterator<E>() {
                        @Override
                        public boolean hasNext() {
                            return entries.hasNext();
                        }

                        @Override
                        public E next() {
                            return part.apply(entries.next());
                        }
                    };
                };
        return new Traversal<E>(cursors, this::size);
    }

    /** An entry stays if its value has changed since the test. */
    private boolean removeEntries(Predicate<? super Map.Entry<K, V>> filter) {
        boolean changed = false;
        for (Iterator<Map.Entry<K, V>> entries = walk(false); entries.hasNext(); ) {
            Map.Entry<K, V> entry = entries.next();
            changed |= filter.test(entry) && remove(entry.getKey(), entry.getValue());
        }
        return changed;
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

        @Override
        public void forEach(Consumer<? super K> action) {
            owner.<K>traversal(entry -> entry.getKey()).forEach(action);
        }

        @Override
        public Stream<K> stream() {
            return owner.<K>traversal(entry -> entry.getKey()).stream();
        }

        public ConcurrentHashMap<K, V> getMap() {
            return owner;
        }

        public V getMappedValue() {
            return filler;
        }
    }
}
