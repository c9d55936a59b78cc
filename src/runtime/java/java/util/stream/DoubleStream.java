package java.util.stream;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleToLongFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import jtvm.stream.DoublePipeline;
import jtvm.stream.Pipeline;

/** A lazy sequence of double values that is consumed once. */
public interface DoubleStream extends BaseStream<Double, DoubleStream> {
    DoubleStream filter(DoublePredicate test);

    DoubleStream map(DoubleUnaryOperator function);

    <U> Stream<U> mapToObj(DoubleFunction<? extends U> function);

    IntStream mapToInt(DoubleToIntFunction function);

    LongStream mapToLong(DoubleToLongFunction function);

    DoubleStream flatMap(DoubleFunction<? extends DoubleStream> function);

    DoubleStream distinct();

    DoubleStream sorted();

    DoubleStream peek(DoubleConsumer action);

    DoubleStream limit(long count);

    DoubleStream skip(long count);

    default DoubleStream takeWhile(DoublePredicate test) {
        return new DoublePipeline(boxed().takeWhile(test::test));
    }

    default DoubleStream dropWhile(DoublePredicate test) {
        return new DoublePipeline(boxed().dropWhile(test::test));
    }

    Stream<Double> boxed();

    @Override
    DoubleStream sequential();

    @Override
    DoubleStream parallel();

    @Override
    PrimitiveIterator.OfDouble iterator();

    @Override
    Spliterator.OfDouble spliterator();

    void forEach(DoubleConsumer action);

    void forEachOrdered(DoubleConsumer action);

    double[] toArray();

    double reduce(double identity, DoubleBinaryOperator operator);

    OptionalDouble reduce(DoubleBinaryOperator operator);

    <R> R collect(
            Supplier<R> supplier, ObjDoubleConsumer<R> accumulator, BiConsumer<R, R> combiner);

    double sum();

    OptionalDouble min();

    OptionalDouble max();

    long count();

    OptionalDouble average();

    DoubleSummaryStatistics summaryStatistics();

    boolean anyMatch(DoublePredicate test);

    boolean allMatch(DoublePredicate test);

    boolean noneMatch(DoublePredicate test);

    OptionalDouble findFirst();

    OptionalDouble findAny();

    static DoubleStream empty() {
        return of();
    }

    static DoubleStream of(double value) {
        return of(new double[] {value});
    }

    static DoubleStream of(double... values) {
        return Arrays.stream(values);
    }

    static DoubleStream iterate(double seed, DoubleUnaryOperator step) {
        return new DoublePipeline(Pipeline.<Double>iterate(seed, step::applyAsDouble));
    }

    static DoubleStream iterate(double seed, DoublePredicate test, DoubleUnaryOperator step) {
        return new DoublePipeline(Pipeline.<Double>iterate(seed, test::test, step::applyAsDouble));
    }

    static DoubleStream generate(DoubleSupplier supplier) {
        return new DoublePipeline(Pipeline.<Double>generate(supplier::getAsDouble));
    }

    static DoubleStream concat(DoubleStream first, DoubleStream second) {
        return new DoublePipeline(Stream.concat(first.boxed(), second.boxed()));
    }

    static Builder builder() {
        Stream.Builder<Double> boxes = Stream.builder();
        return new Builder() {
            @Override
            public void accept(double value) {
                boxes.accept(value);
            }

            @Override
            public DoubleStream build() {
                return new DoublePipeline(boxes.build());
            }
        };
    }

    /** Gathers the values of a stream one by one. */
    interface Builder extends DoubleConsumer {
        DoubleStream build();

        default Builder add(double value) {
            accept(value);
            return this;
        }
    }
}
