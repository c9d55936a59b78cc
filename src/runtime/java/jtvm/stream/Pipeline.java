package jtvm.stream;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collector;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import jtvm.util.Lists;

/** A stage of a stream, which pulls elements one at a time from the stage before it. */
public final class Pipeline<T> implements Stream<T> {
    private final Source source;

    /** Gives the number of elements without computing them, as count does in java; null if it is unknown. */
    private final LongSupplier size;

    private Runnable closer;
    private boolean parallel;
    private boolean used;

    private Pipeline(Source source, LongSupplier size) {
        this.source = source;
        this.size = size;
    }

    public static <T> Stream<T> over(Iterable<T> elements) {
        return new Pipeline<>(
                Sources.of(elements),
                elements instanceof Collection<?> collection ? () -> collection.size() : null);
    }

    public static <T> Stream<T> over(Spliterator<T> elements) {
        return new Pipeline<>(Sources.of(elements), null);
    }

    public static <T> Stream<T> indexed(long from, long to, LongFunction<T> elementAt) {
        return new Pipeline<>(Sources.indexed(from, to, elementAt), () -> Math.max(0, to - from));
    }

    public static <T> Stream<T> iterate(T seed, UnaryOperator<T> step) {
        return new Pipeline<>(Sources.iterate(seed, step), null);
    }

    public static <T> Stream<T> generate(Supplier<? extends T> supplier) {
        return new Pipeline<>(() -> supplier.get(), null);
    }

    @Override
    public Stream<T> filter(Predicate<? super T> test) {
        Objects.requireNonNull(test);
        return then(() -> find(test), null);
    }

    @Override
    public <R> Stream<R> map(Function<? super T, ? extends R> function) {
        Objects.requireNonNull(function);
        return then(mapped(function), size);
    }

    @Override
    public <R> Stream<R> flatMap(Function<? super T, ? extends Stream<? extends R>> function) {
        return flattened(function);
    }

    @Override
    public IntStream mapToInt(ToIntFunction<? super T> function) {
        return new IntPipeline(this.<Integer>map(element -> function.applyAsInt(element)));
    }

    @Override
    public IntStream flatMapToInt(Function<? super T, ? extends IntStream> function) {
        return new IntPipeline(this.<Integer>flattened(function));
    }

    @Override
    public LongStream mapToLong(ToLongFunction<? super T> function) {
        return new LongPipeline(this.<Long>map(element -> function.applyAsLong(element)));
    }

    @Override
    public LongStream flatMapToLong(Function<? super T, ? extends LongStream> function) {
        return new LongPipeline(this.<Long>flattened(function));
    }

    @Override
    public DoubleStream mapToDouble(ToDoubleFunction<? super T> function) {
        return new DoublePipeline(this.<Double>map(element -> function.applyAsDouble(element)));
    }

    @Override
    public DoubleStream flatMapToDouble(Function<? super T, ? extends DoubleStream> function) {
        return new DoublePipeline(this.<Double>flattened(function));
    }

    @Override
    public Stream<T> distinct() {
        Set<T> seen = new HashSet<>();
        return filter(seen::add);
    }

    @Override
    public Stream<T> sorted() {
        return sorted(null);
    }

    @Override
    public Stream<T> sorted(Comparator<? super T> order) {
        Iterable<T> barrier =
                () -> {
                    List<T> all = drain();
                    all.sort(order);
                    return all.iterator();
                };
        return then(Sources.of(barrier), size);
    }

    @Override
    public Stream<T> peek(Consumer<? super T> action) {
        return this.<T>map(
                element -> {
                    action.accept(element);
                    return element;
                });
    }

    @Override
    public Stream<T> limit(long count) {
        return then(
                Sources.indexed(0, checked(count), i -> source.pull()),
                size == null ? null : () -> Math.min(size.getAsLong(), count));
    }

    @Override
    public Stream<T> skip(long count) {
        long[] left = {checked(count)};
        return then(
                () -> find(element -> left[0]-- <= 0),
                size == null ? null : () -> Math.max(size.getAsLong() - count, 0));
    }

    @Override
    public Stream<T> takeWhile(Predicate<? super T> test) {
        return then(mapped(element -> test.test(element) ? element : Source.END), null);
    }

    @Override
    public void forEach(Consumer<? super T> action) {
        use();
        for (Object element = source.pull(); element != Source.END; element = source.pull()) {
            action.accept((T) element);
        }
    }

    @Override
    public void forEachOrdered(Consumer<? super T> action) {
        forEach(action);
    }

    @Override
    public Object[] toArray() {
        use();
        return drain().toArray();
    }

    @Override
    public <A> A[] toArray(IntFunction<A[]> generator) {
        Object[] all = toArray();
        return Lists.copyInto(all, generator.apply(all.length));
    }

    @Override
    public T reduce(T identity, BinaryOperator<T> operator) {
        use();
        return fold(identity, operator);
    }

    @Override
    public <U> U reduce(
            U identity, BiFunction<U, ? super T, U> accumulator, BinaryOperator<U> combiner) {
        use();
        return fold(identity, accumulator);
    }

    @Override
    public Optional<T> reduce(BinaryOperator<T> operator) {
        use();
        Object first = source.pull();
        return first == Source.END ? Optional.empty() : Optional.of(fold((T) first, operator));
    }

    @Override
    public <R> R collect(
            Supplier<R> supplier, BiConsumer<R, ? super T> accumulator, BiConsumer<R, R> combiner) {
        R container = supplier.get();
        forEach(element -> accumulator.accept(container, element));
        return container;
    }

    @Override
    public <R, A> R collect(Collector<? super T, A, R> collector) {
        A container = this.<A>collect(collector.supplier(), collector.accumulator(), null);
        return collector.characteristics().contains(Collector.Characteristics.IDENTITY_FINISH)
                ? (R) container
                : collector.finisher().apply(container);
    }

    @Override
    public Optional<T> min(Comparator<? super T> order) {
        return reduce(BinaryOperator.<T>minBy(order));
    }

    @Override
    public Optional<T> max(Comparator<? super T> order) {
        return reduce(BinaryOperator.<T>maxBy(order));
    }

    @Override
    public long count() {
        use();
        if (size != null) {
            return size.getAsLong();
        }
        long count = 0;
        while (source.pull() != Source.END) {
            count++;
        }
        return count;
    }

    @Override
    public boolean anyMatch(Predicate<? super T> test) {
        use();
        return find(test) != Source.END;
    }

    @Override
    public boolean allMatch(Predicate<? super T> test) {
        return !anyMatch(element -> !test.test(element));
    }

    @Override
    public boolean noneMatch(Predicate<? super T> test) {
        return !anyMatch(test);
    }

    @Override
    public Optional<T> findFirst() {
        use();
        Object first = source.pull();
        return first == Source.END ? Optional.empty() : Optional.of((T) first);
    }

    @Override
    public Optional<T> findAny() {
        return findFirst();
    }

    @Override
    public Iterator<T> iterator() {
        use();
        return Sources.iterator(source);
    }

    @Override
    public boolean isParallel() {
        return parallel;
    }

    @Override
    public Stream<T> sequential() {
        parallel = false;
        return this;
    }

    @Override
    public Stream<T> parallel() {
        parallel = true;
        return this;
    }

    @Override
    public Stream<T> unordered() {
        return this;
    }

    @Override
    public Stream<T> onClose(Runnable handler) {
        Runnable earlier = closer;
        closer =
                earlier == null
                        ? handler
                        : () -> {
                            try {
                                earlier.run();
                            } finally {
                                handler.run();
                            }
                        };
        return this;
    }

    @Override
    public void close() {
        Runnable handlers = closer;
        closer = null;
        used = true;
        if (handlers != null) {
            handlers.run();
        }
    }

    private <R> Stream<R> then(Source next, LongSupplier nextSize) {
        use();
        Pipeline<R> stage = new Pipeline<>(next, nextSize);
        stage.closer = closer;
        stage.parallel = parallel;
        return stage;
    }

    private void use() {
        if (used) {
            throw new IllegalStateException("stream has already been operated upon or closed");
        }
        used = true;
    }

    private <R> Stream<R> flattened(Function<? super T, ?> function) {
        return then(Sources.flatten(mapped(function)), null);
    }

    private Source mapped(Function<? super T, ?> function) {
        return () -> {
            Object element = source.pull();
            return element == Source.END ? element : function.apply((T) element);
        };
    }

    private Object find(Predicate<? super T> test) {
        Object element = source.pull();
        while (element != Source.END && !test.test((T) element)) {
            element = source.pull();
        }
        return element;
    }

    private <U> U fold(U result, BiFunction<U, ? super T, U> accumulator) {
        for (Object element = source.pull(); element != Source.END; element = source.pull()) {
            result = accumulator.apply(result, (T) element);
        }
        return result;
    }

    private List<T> drain() {
        List<T> all = new ArrayList<>();
        find(element -> !all.add(element));
        return all;
    }

    private static long checked(long count) {
        if (count < 0) {
            throw new IllegalArgumentException(Long.toString(count));
        }
        return count;
    }
}
