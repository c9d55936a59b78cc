package java.util.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/** The usual collectors. */
public final class Collectors {
    private Collectors() {}

    public static <T, C extends Collection<T>> Collector<T, ?, C> toCollection(
            Supplier<C> factory) {
        return Collectors.<T, C>into(
                factory, (all, element) -> all.add(element), (a, b) -> a.addAll(b));
    }

    public static <T> Collector<T, ?, List<T>> toList() {
        return Collectors.<T, List<T>>toCollection(() -> new ArrayList<T>());
    }

    public static <T> Collector<T, ?, List<T>> toUnmodifiableList() {
        return collectingAndThen(Collectors.<T>toList(), all -> List.<T>copyOf(all));
    }

    public static <T> Collector<T, ?, Set<T>> toSet() {
        return Collectors.<T, Set<T>>toCollection(() -> new HashSet<T>());
    }

    public static <T> Collector<T, ?, Set<T>> toUnmodifiableSet() {
        return collectingAndThen(Collectors.<T>toSet(), all -> Set.<T>copyOf(all));
    }

    public static Collector<CharSequence, ?, String> joining() {
        return joining("");
    }

    public static Collector<CharSequence, ?, String> joining(CharSequence delimiter) {
        return joining(delimiter, "", "");
    }

    public static Collector<CharSequence, ?, String> joining(
            CharSequence delimiter, CharSequence prefix, CharSequence suffix) {
        return Collector.<CharSequence, StringJoiner, String>of(
                () -> new StringJoiner(delimiter, prefix, suffix),
                StringJoiner::add,
                StringJoiner::merge,
                StringJoiner::toString);
    }

    public static <T, U, A, R> Collector<T, ?, R> mapping(
            Function<? super T, ? extends U> function, Collector<? super U, A, R> downstream) {
        return Collectors.<T, A, R>feeding(
                downstream,
                (container, element) ->
                        downstream.accumulator().accept(container, function.apply(element)));
    }

    public static <T, U, A, R> Collector<T, ?, R> flatMapping(
            Function<? super T, ? extends Stream<? extends U>> function,
            Collector<? super U, A, R> downstream) {
        return Collectors.<T, A, R>feeding(
                downstream,
                (container, element) ->
                        Stream.of(element)
                                .<U>flatMap(function)
                                .forEach(part -> downstream.accumulator().accept(container, part)));
    }

    public static <T, A, R> Collector<T, ?, R> filtering(
            Predicate<? super T> test, Collector<? super T, A, R> downstream) {
        return Collectors.<T, A, R>feeding(
                downstream,
                (container, element) -> {
                    if (test.test(element)) {
                        downstream.accumulator().accept(container, element);
                    }
                });
    }

    public static <T, A, R, RR> Collector<T, A, RR> collectingAndThen(
            Collector<T, A, R> downstream, Function<R, RR> finisher) {
        return Collector.<T, A, RR>of(
                downstream.supplier(),
                downstream.accumulator(),
                downstream.combiner(),
                container -> finisher.apply(finish(downstream, container)),
                sharing(downstream));
    }

    public static <T> Collector<T, ?, Long> counting() {
        return Collectors.<T>summingLong(element -> 1);
    }

    public static <T> Collector<T, ?, Optional<T>> minBy(Comparator<? super T> order) {
        return reducing(BinaryOperator.<T>minBy(order));
    }

    public static <T> Collector<T, ?, Optional<T>> maxBy(Comparator<? super T> order) {
        return reducing(BinaryOperator.<T>maxBy(order));
    }

    public static <T> Collector<T, ?, IntSummaryStatistics> summarizingInt(
            ToIntFunction<? super T> function) {
        return Collectors.<T, IntSummaryStatistics>into(
                IntSummaryStatistics::new,
                (summary, element) -> summary.accept(function.applyAsInt(element)),
                IntSummaryStatistics::combine);
    }

    public static <T> Collector<T, ?, Integer> summingInt(ToIntFunction<? super T> function) {
        return collectingAndThen(
                Collectors.<T>summarizingInt(function), summary -> (int) summary.getSum());
    }

    public static <T> Collector<T, ?, Double> averagingInt(ToIntFunction<? super T> function) {
        return collectingAndThen(
                Collectors.<T>summarizingInt(function), summary -> summary.getAverage());
    }

    public static <T> Collector<T, ?, LongSummaryStatistics> summarizingLong(
            ToLongFunction<? super T> function) {
        return Collectors.<T, LongSummaryStatistics>into(
                LongSummaryStatistics::new,
                (summary, element) -> summary.accept(function.applyAsLong(element)),
                LongSummaryStatistics::combine);
    }

    public static <T> Collector<T, ?, Long> summingLong(ToLongFunction<? super T> function) {
        return collectingAndThen(
                Collectors.<T>summarizingLong(function), summary -> summary.getSum());
    }

    public static <T> Collector<T, ?, Double> averagingLong(ToLongFunction<? super T> function) {
        return collectingAndThen(
                Collectors.<T>summarizingLong(function), summary -> summary.getAverage());
    }

    public static <T> Collector<T, ?, DoubleSummaryStatistics> summarizingDouble(
            ToDoubleFunction<? super T> function) {
        return Collectors.<T, DoubleSummaryStatistics>into(
                DoubleSummaryStatistics::new,
                (summary, element) -> summary.accept(function.applyAsDouble(element)),
                DoubleSummaryStatistics::combine);
    }

    public static <T> Collector<T, ?, Double> summingDouble(ToDoubleFunction<? super T> function) {
        return collectingAndThen(
                Collectors.<T>summarizingDouble(function), summary -> summary.getSum());
    }

    public static <T> Collector<T, ?, Double> averagingDouble(
            ToDoubleFunction<? super T> function) {
        return collectingAndThen(
                Collectors.<T>summarizingDouble(function), summary -> summary.getAverage());
    }

    public static <T> Collector<T, ?, T> reducing(T identity, BinaryOperator<T> operator) {
        return Collectors.<T, T>reducing(identity, element -> element, operator);
    }

    public static <T> Collector<T, ?, Optional<T>> reducing(BinaryOperator<T> operator) {
        return collectingAndThen(
                Collectors.<T>reducing(
                        null, (a, b) -> a == null ? b : b == null ? a : operator.apply(a, b)),
                result -> Optional.ofNullable(result));
    }

    public static <T, U> Collector<T, ?, U> reducing(
            U identity, Function<? super T, ? extends U> function, BinaryOperator<U> operator) {
        return Collector.<T, U[], U>of(
                () -> (U[]) new Object[] {identity},
                (cell, element) -> cell[0] = operator.apply(cell[0], function.apply(element)),
                (a, b) -> (U[]) new Object[] {operator.apply(a[0], b[0])},
                cell -> cell[0]);
    }

    public static <T, K> Collector<T, ?, Map<K, List<T>>> groupingBy(
            Function<? super T, ? extends K> classifier) {
        return groupingBy(classifier, Collectors.<T>toList());
    }

    public static <T, K, A, D> Collector<T, ?, Map<K, D>> groupingBy(
            Function<? super T, ? extends K> classifier, Collector<? super T, A, D> downstream) {
        return Collectors.<T, K, D, A, Map<K, D>>groupingBy(
                classifier, () -> new HashMap<K, D>(), downstream);
    }

    public static <T, K, U> Collector<T, ?, Map<K, U>> toMap(
            Function<? super T, ? extends K> key, Function<? super T, ? extends U> value) {
        return Collectors.<T, Map<K, U>>into(
                () -> new HashMap<K, U>(),
                (map, element) -> putNew(map, key.apply(element), value.apply(element)),
                (a, b) -> b.forEach((k, v) -> putNew(a, k, v)));
    }

    public static <T, K, U> Collector<T, ?, Map<K, U>> toMap(
            Function<? super T, ? extends K> key,
            Function<? super T, ? extends U> value,
            BinaryOperator<U> merger) {
        return Collectors.<T, K, U, Map<K, U>>toMap(key, value, merger, () -> new HashMap<K, U>());
    }

    public static <T, K> Collector<T, ?, ConcurrentMap<K, List<T>>> groupingByConcurrent(
            Function<? super T, ? extends K> classifier) {
        return groupingByConcurrent(classifier, Collectors.<T>toList());
    }

    public static <T, K, A, D> Collector<T, ?, ConcurrentMap<K, D>> groupingByConcurrent(
            Function<? super T, ? extends K> classifier, Collector<? super T, A, D> downstream) {
        return Collectors.<T, K, A, D, ConcurrentMap<K, D>>groupingByConcurrent(
                classifier, () -> new ConcurrentHashMap<K, D>(), downstream);
    }

    public static <T, K, U> Collector<T, ?, ConcurrentMap<K, U>> toConcurrentMap(
            Function<? super T, ? extends K> key, Function<? super T, ? extends U> value) {
        return concurrent(
                Collectors.<T, ConcurrentMap<K, U>>into(
                        () -> new ConcurrentHashMap<K, U>(),
                        (map, element) -> putNew(map, key.apply(element), value.apply(element)),
                        (a, b) -> b.forEach((k, v) -> putNew(a, k, v))));
    }

    public static <T, K, U> Collector<T, ?, ConcurrentMap<K, U>> toConcurrentMap(
            Function<? super T, ? extends K> key,
            Function<? super T, ? extends U> value,
            BinaryOperator<U> merger) {
        return Collectors.<T, K, U, ConcurrentMap<K, U>>toConcurrentMap(
                key, value, merger, () -> new ConcurrentHashMap<K, U>());
    }

    public static <T, K, D, A, M extends Map<K, D>> Collector<T, ?, M> groupingBy(
            Function<? super T, ? extends K> classifier,
            Supplier<M> factory,
            Collector<? super T, A, D> downstream) {
        // The map holds the containers of the groups until they are finished.
        return Collector.<T, Map<K, A>, M>of(
                () -> (Map<K, A>) factory.get(),
                (groups, element) -> {
                    K key =
                            Objects.requireNonNull(
                                    classifier.apply(element),
                                    "element cannot be mapped to a null key");
                    downstream
                            .accumulator()
                            .accept(
                                    groups.computeIfAbsent(
                                            key, absent -> downstream.supplier().get()),
                                    element);
                },
                (a, b) -> {
                    b.forEach((key, container) -> a.merge(key, container, downstream.combiner()));
                    return a;
                },
                groups -> {
                    groups.replaceAll((key, container) -> (A) finish(downstream, container));
                    return (M) groups;
                });
    }

    public static <T, K, A, D, M extends ConcurrentMap<K, D>>
            Collector<T, ?, M> groupingByConcurrent(
                    Function<? super T, ? extends K> classifier,
                    Supplier<M> factory,
                    Collector<? super T, A, D> downstream) {
        if (downstream.characteristics().contains(Collector.Characteristics.CONCURRENT)) {
            return concurrent(Collectors.<T, K, D, A, M>groupingBy(classifier, factory, downstream));
        }
        Collector<T, A, D> locking =
                Collector.<T, A, D>of(
                        downstream.supplier(),
                        (container, element) -> {
                            synchronized (container) {
                                downstream.accumulator().accept(container, element);
                            }
                        },
                        downstream.combiner(),
                        container -> finish(downstream, container));
        return concurrent(Collectors.<T, K, D, A, M>groupingBy(classifier, factory, locking));
    }

    public static <T> Collector<T, ?, Map<Boolean, List<T>>> partitioningBy(
            Predicate<? super T> test) {
        return partitioningBy(test, Collectors.<T>toList());
    }

    public static <T, D, A> Collector<T, ?, Map<Boolean, D>> partitioningBy(
            Predicate<? super T> test, Collector<? super T, A, D> downstream) {
        return Collectors.<T, Boolean, D, A, Map<Boolean, D>>groupingBy(
                element -> test.test(element),
                () -> {
                    Map<Boolean, Object> parts = new TreeMap<>();
                    parts.put(false, downstream.supplier().get());
                    parts.put(true, downstream.supplier().get());
                    return (Map<Boolean, D>) parts;
                },
                downstream);
    }

    public static <T, K, U, M extends Map<K, U>> Collector<T, ?, M> toMap(
            Function<? super T, ? extends K> key,
            Function<? super T, ? extends U> value,
            BinaryOperator<U> merger,
            Supplier<M> factory) {
        return Collectors.<T, M>into(
                factory,
                (map, element) -> map.merge(key.apply(element), value.apply(element), merger),
                (a, b) -> b.forEach((k, v) -> a.merge(k, v, merger)));
    }

    public static <T, K, U> Collector<T, ?, Map<K, U>> toUnmodifiableMap(
            Function<? super T, ? extends K> key, Function<? super T, ? extends U> value) {
        return collectingAndThen(
                Collectors.<T, K, U>toMap(key, value), map -> Map.<K, U>copyOf(map));
    }

    public static <T, K, U> Collector<T, ?, Map<K, U>> toUnmodifiableMap(
            Function<? super T, ? extends K> key,
            Function<? super T, ? extends U> value,
            BinaryOperator<U> merger) {
        return collectingAndThen(
                Collectors.<T, K, U>toMap(key, value, merger), map -> Map.<K, U>copyOf(map));
    }

    public static <T, K, U, M extends ConcurrentMap<K, U>> Collector<T, ?, M> toConcurrentMap(
            Function<? super T, ? extends K> key,
            Function<? super T, ? extends U> value,
            BinaryOperator<U> merger,
            Supplier<M> factory) {
        return concurrent(Collectors.<T, K, U, M>toMap(key, value, merger, factory));
    }

    public static <T, R1, R2, R> Collector<T, ?, R> teeing(
            Collector<? super T, ?, R1> first,
            Collector<? super T, ?, R2> second,
            BiFunction<? super R1, ? super R2, R> merger) {
        Collector<T, Object, R1> left = (Collector<T, Object, R1>) first;
        Collector<T, Object, R2> right = (Collector<T, Object, R2>) second;
        return Collector.<T, Object[], R>of(
                () -> new Object[] {left.supplier().get(), right.supplier().get()},
                (pair, element) -> {
                    left.accumulator().accept(pair[0], element);
                    right.accumulator().accept(pair[1], element);
                },
                (a, b) -> new Object[] {left.combiner().apply(a[0], b[0]), right.combiner().apply(a[1], b[1])},
                pair -> merger.apply(finish(left, pair[0]), finish(right, pair[1])),
                sharing(left).length > 0 ? sharing(right) : sharing(left));
    }

    /** The same collector, but all parts of a parallel stream fill one container. */
    private static <T, A, R> Collector<T, A, R> concurrent(Collector<T, A, R> collector) {
        return Collector.<T, A, R>of(
                collector.supplier(),
                collector.accumulator(),
                collector.combiner(),
                collector.finisher(),
                Collector.Characteristics.CONCURRENT,
                Collector.Characteristics.UNORDERED);
    }

    /** The characteristics that let parts share a container, which a wrapper takes over; none unless it is concurrent. */
    private static Collector.Characteristics[] sharing(Collector<?, ?, ?> collector) {
        Set<Collector.Characteristics> traits = collector.characteristics();
        if (!traits.contains(Collector.Characteristics.CONCURRENT)) {
            return new Collector.Characteristics[0];
        }
        boolean isUnordered = traits.contains(Collector.Characteristics.UNORDERED);
        Collector.Characteristics[] both = {Collector.Characteristics.CONCURRENT, Collector.Characteristics.UNORDERED};
        return Arrays.copyOf(both, isUnordered ? 2 : 1);
    }

    private static <T, C> Collector<T, C, C> into(
            Supplier<C> factory, BiConsumer<C, T> accumulator, BiConsumer<C, C> absorb) {
        return Collector.<T, C>of(
                factory,
                accumulator,
                (a, b) -> {
                    absorb.accept(a, b);
                    return a;
                });
    }

    private static <T, A, R> Collector<T, A, R> feeding(
            Collector<?, A, R> downstream, BiConsumer<A, T> accumulator) {
        return Collector.<T, A, R>of(
                downstream.supplier(),
                accumulator,
                downstream.combiner(),
                container -> finish(downstream, container),
                sharing(downstream));
    }

    private static <A, R> R finish(Collector<?, A, R> collector, A container) {
        return collector.characteristics().contains(Collector.Characteristics.IDENTITY_FINISH)
                ? (R) container
                : collector.finisher().apply(container);
    }

    private static <K, V> void putNew(Map<K, V> map, K key, V value) {
        V old = map.putIfAbsent(key, Objects.requireNonNull(value));
        if (old != null) {
            throw new IllegalStateException(
                    "Duplicate key "
                            + key
                            + " (attempted merging values "
                            + old
                            + " and "
                            + value
                            + ")");
        }
    }
}
