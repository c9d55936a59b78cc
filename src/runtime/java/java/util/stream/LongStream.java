package java.util.stream;

import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import jtvm.stream.LongPipeline;
import jtvm.stream.Pipeline;

/** A lazy sequence of long values that is consumed once. */
public interface LongStream extends BaseStream<Long, LongStream> {
    LongStream filter(LongPredicate test);

    LongStream map(LongUnaryOperator function);

    <U> Stream<U> mapToObj(LongFunction<? extends U> function);

    IntStream mapToInt(LongToIntFunction function);

    DoubleStream mapToDouble(LongToDoubleFunction function);

    LongStream flatMap(LongFunction<? extends LongStream> function);

    LongStream distinct();

    LongStream sorted();

    LongStream peek(LongConsumer action);

    LongStream limit(long count);

    LongStream skip(long count);

    default LongStream takeWhile(LongPredicate test) {
        return new LongPipeline(boxed().takeWhile(test::test));
    }

    default LongStream dropWhile(LongPredicate test) {
        return new LongPipeline(boxed().dropWhile(test::test));
    }

    Stream<Long> boxed();

    @Override
    LongStream sequential();

    @Override
    LongStream parallel();

    @Override
    PrimitiveIterator.OfLong iterator();

    @Override
    Spliterator.OfLong spliterator();

    void forEach(LongConsumer action);

    void forEachOrdered(LongConsumer action);

    long[] toArray();

    long reduce(long identity, LongBinaryOperator operator);

    OptionalLong reduce(LongBinaryOperator operator);

    <R> R collect(Supplier<R> supplier, ObjLongConsumer<R> accumulator, BiConsumer<R, R> combiner);

    long sum();

    OptionalLong min();

    OptionalLong max();

    long count();

    OptionalDouble average();

    LongSummaryStatistics summaryStatistics();

    boolean anyMatch(LongPredicate test);

    boolean allMatch(LongPredicate test);

    boolean noneMatch(LongPredicate test);

    OptionalLong findFirst();

    OptionalLong findAny();

    static LongStream empty() {
        return of();
    }

    static LongStream of(long value) {
        return of(new long[] {value});
    }

    static LongStream of(long... values) {
        return Arrays.stream(values);
    }

    static LongStream iterate(long seed, LongUnaryOperator step) {
        return new LongPipeline(Pipeline.<Long>iterate(seed, step::applyAsLong));
    }

    static LongStream iterate(long seed, LongPredicate test, LongUnaryOperator step) {
        return new LongPipeline(Pipeline.<Long>iterate(seed, test::test, step::applyAsLong));
    }

    static LongStream generate(LongSupplier supplier) {
        return new LongPipeline(Pipeline.<Long>generate(supplier::getAsLong));
    }

    static LongStream concat(LongStream first, LongStream second) {
        return new LongPipeline(Stream.concat(first.boxed(), second.boxed()));
    }

    default DoubleStream asDoubleStream() {
        return mapToDouble(value -> value);
    }

    static LongStream range(long from, long to) {
        return new LongPipeline(Pipeline.indexed(from, to, i -> i));
    }

    static LongStream rangeClosed(long from, long last) {
        return last < Long.MAX_VALUE ? range(from, last + 1) : concat(range(from, last), of(last));
    }

    static Builder builder() {
        Stream.Builder<Long> boxes = Stream.builder();
        return new Builder() {
            @Override
            public void accept(long value) {
                boxes.accept(value);
            }

            @Override
            public LongStream build() {
                return new LongPipeline(boxes.build());
            }
        };
    }

    /** Gathers the values of a stream one by one. */
    interface Builder extends LongConsumer {
        LongStream build();

        default Builder add(long value) {
            accept(value);
            return this;
        }
    }
}
