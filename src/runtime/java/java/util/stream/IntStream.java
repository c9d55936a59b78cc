package java.util.stream;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import jtvm.stream.IntPipeline;
import jtvm.stream.Pipeline;

/** A lazy sequence of int values that is consumed once. */
public interface IntStream extends BaseStream<Integer, IntStream> {
    IntStream filter(IntPredicate test);

    IntStream map(IntUnaryOperator function);

    <U> Stream<U> mapToObj(IntFunction<? extends U> function);

    LongStream mapToLong(IntToLongFunction function);

    DoubleStream mapToDouble(IntToDoubleFunction function);

    IntStream flatMap(IntFunction<? extends IntStream> function);

    IntStream distinct();

    IntStream sorted();

    IntStream peek(IntConsumer action);

    IntStream limit(long count);

    IntStream skip(long count);

    default IntStream takeWhile(IntPredicate test) {
        return new IntPipeline(boxed().takeWhile(test::test));
    }

    default IntStream dropWhile(IntPredicate test) {
        return new IntPipeline(boxed().dropWhile(test::test));
    }

    Stream<Integer> boxed();

    @Override
    IntStream sequential();

    @Override
    IntStream parallel();

    @Override
    PrimitiveIterator.OfInt iterator();

    @Override
    Spliterator.OfInt spliterator();

    void forEach(IntConsumer action);

    void forEachOrdered(IntConsumer action);

    int[] toArray();

    int reduce(int identity, IntBinaryOperator operator);

    OptionalInt reduce(IntBinaryOperator operator);

    <R> R collect(Supplier<R> supplier, ObjIntConsumer<R> accumulator, BiConsumer<R, R> combiner);

    int sum();

    OptionalInt min();

    OptionalInt max();

    long count();

    OptionalDouble average();

    IntSummaryStatistics summaryStatistics();

    boolean anyMatch(IntPredicate test);

    boolean allMatch(IntPredicate test);

    boolean noneMatch(IntPredicate test);

    OptionalInt findFirst();

    OptionalInt findAny();

    static IntStream empty() {
        return of();
    }

    static IntStream of(int value) {
        return of(new int[] {value});
    }

    static IntStream of(int... values) {
        return Arrays.stream(values);
    }

    static IntStream iterate(int seed, IntUnaryOperator step) {
        return new IntPipeline(Pipeline.<Integer>iterate(seed, step::applyAsInt));
    }

    static IntStream iterate(int seed, IntPredicate test, IntUnaryOperator step) {
        return new IntPipeline(Pipeline.<Integer>iterate(seed, test::test, step::applyAsInt));
    }

    static IntStream generate(IntSupplier supplier) {
        return new IntPipeline(Pipeline.<Integer>generate(supplier::getAsInt));
    }

    static IntStream concat(IntStream first, IntStream second) {
        return new IntPipeline(Stream.concat(first.boxed(), second.boxed()));
    }

    default LongStream asLongStream() {
        return mapToLong(value -> value);
    }

    default DoubleStream asDoubleStream() {
        return mapToDouble(value -> value);
    }

    static IntStream range(int from, int to) {
        return new IntPipeline(Pipeline.indexed(from, to, i -> (int) i));
    }

    static IntStream rangeClosed(int from, int last) {
        return new IntPipeline(Pipeline.indexed(from, last + 1L, i -> (int) i));
    }

    static Builder builder() {
        Stream.Builder<Integer> boxes = Stream.builder();
        return new Builder() {
            @Override
            public void accept(int value) {
                boxes.accept(value);
            }

            @Override
            public IntStream build() {
                return new IntPipeline(boxes.build());
            }
        };
    }

    /** Gathers the values of a stream one by one. */
    interface Builder extends IntConsumer {
        IntStream build();

        default Builder add(int value) {
            accept(value);
            return this;
        }
    }
}
