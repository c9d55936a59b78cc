package java.util.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import jtvm.stream.Pipeline;
import jtvm.util.FrozenList;

/** A lazy sequence of objects that is consumed once. */
public interface Stream<T> extends BaseStream<T, Stream<T>> {
    Stream<T> filter(Predicate<? super T> test);

    <R> Stream<R> map(Function<? super T, ? extends R> function);

    <R> Stream<R> flatMap(Function<? super T, ? extends Stream<? extends R>> function);

    IntStream mapToInt(ToIntFunction<? super T> function);

    IntStream flatMapToInt(Function<? super T, ? extends IntStream> function);

    LongStream mapToLong(ToLongFunction<? super T> function);

    LongStream flatMapToLong(Function<? super T, ? extends LongStream> function);

    DoubleStream mapToDouble(ToDoubleFunction<? super T> function);

    DoubleStream flatMapToDouble(Function<? super T, ? extends DoubleStream> function);

    default <R> Stream<R> gather(Gatherer<? super T, ?, R> gatherer) {
        Stream<T> own = Pipeline.over(spliterator());
        return (isParallel() ? own.parallel() : own).gather(gatherer).onClose(this::close);
    }

    Stream<T> distinct();

    Stream<T> sorted();

    Stream<T> sorted(Comparator<? super T> order);

    Stream<T> peek(Consumer<? super T> action);

    Stream<T> limit(long count);

    Stream<T> skip(long count);

    default Stream<T> takeWhile(Predicate<? super T> test) {
        return Pipeline.<T>over(() -> iterator()).takeWhile(test);
    }

    default Stream<T> dropWhile(Predicate<? super T> test) {
        boolean[] passing = {false};
        return filter(
                element -> {
                    passing[0] = passing[0] || !test.test(element);
                    return passing[0];
                });
    }

    void forEach(Consumer<? super T> action);

    void forEachOrdered(Consumer<? super T> action);

    Object[] toArray();

    <A> A[] toArray(IntFunction<A[]> generator);

    default List<T> toList() {
        return FrozenList.ofNullable(toArray());
    }

    T reduce(T identity, BinaryOperator<T> operator);

    Optional<T> reduce(BinaryOperator<T> operator);

    <U> U reduce(U identity, BiFunction<U, ? super T, U> accumulator, BinaryOperator<U> combiner);

    <R> R collect(
            Supplier<R> supplier, BiConsumer<R, ? super T> accumulator, BiConsumer<R, R> combiner);

    <R, A> R collect(Collector<? super T, A, R> collector);

    Optional<T> min(Comparator<? super T> order);

    Optional<T> max(Comparator<? super T> order);

    long count();

    boolean anyMatch(Predicate<? super T> test);

    boolean allMatch(Predicate<? super T> test);

    boolean noneMatch(Predicate<? super T> test);

    Optional<T> findFirst();

    Optional<T> findAny();

    default <R> Stream<R> mapMulti(BiConsumer<? super T, ? super Consumer<R>> expander) {
        return this.<R>flatMap(
                element -> {
                    Builder<R> results = builder();
                    expander.accept(element, results);
                    return results.build();
                });
    }

    static <T> Stream<T> empty() {
        return Pipeline.indexed(0, 0, i -> null);
    }

    static <T> Stream<T> of(T element) {
        return Pipeline.indexed(0, 1, i -> element);
    }

    static <T> Stream<T> ofNullable(T element) {
        return element == null ? empty() : of(element);
    }

    @SafeVarargs
    static <T> Stream<T> of(T... elements) {
        return Arrays.stream(elements);
    }

    static <T> Stream<T> iterate(T seed, UnaryOperator<T> step) {
        return Pipeline.iterate(seed, step);
    }

    static <T> Stream<T> iterate(T seed, Predicate<? super T> test, UnaryOperator<T> step) {
        return Pipeline.<T>iterate(seed, test, step);
    }

    static <T> Stream<T> generate(Supplier<? extends T> supplier) {
        return Pipeline.generate(supplier);
    }

    static <T> Stream<T> concat(Stream<? extends T> first, Stream<? extends T> second) {
        return Pipeline.<T>concat(first, second);
    }

    static <T> Builder<T> builder() {
        List<T> elements = new ArrayList<>();
        return new Builder<T>() {
            @Override
            public void accept(T element) {
                elements.add(element);
            }

            @Override
            public Stream<T> build() {
                return elements.stream();
            }
        };
    }

    /** Gathers the elements of a stream one by one. */
    interface Builder<T> extends Consumer<T> {
        Stream<T> build();

        default Builder<T> add(T element) {
            accept(element);
            return this;
        }
    }
}
