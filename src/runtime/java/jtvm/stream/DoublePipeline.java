package jtvm.stream;

import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleToLongFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import jtvm.util.Unboxing;

/** A stream of double values, as a stream of their boxes. */
public final class DoublePipeline implements DoubleStream {
    private final Stream<Double> boxes;

    public DoublePipeline(Stream<Double> boxes) {
        this.boxes = boxes;
    }

    @Override
    public DoubleStream filter(DoublePredicate test) {
        return new DoublePipeline(boxes.filter(test::test));
    }

    @Override
    public DoubleStream peek(DoubleConsumer action) {
        return new DoublePipeline(boxes.peek(action::accept));
    }

    @Override
    public DoubleStream distinct() {
        return new DoublePipeline(boxes.distinct());
    }

    @Override
    public DoubleStream sorted() {
        return new DoublePipeline(boxes.sorted());
    }

    @Override
    public DoubleStream limit(long count) {
        return new DoublePipeline(boxes.limit(count));
    }

    @Override
    public DoubleStream skip(long count) {
        return new DoublePipeline(boxes.skip(count));
    }

    @Override
    public DoubleStream sequential() {
        return new DoublePipeline(boxes.sequential());
    }

    @Override
    public DoubleStream parallel() {
        return new DoublePipeline(boxes.parallel());
    }

    @Override
    public DoubleStream unordered() {
        return new DoublePipeline(boxes.unordered());
    }

    @Override
    public DoubleStream onClose(Runnable handler) {
        return new DoublePipeline(boxes.onClose(handler));
    }

    @Override
    public DoubleStream map(DoubleUnaryOperator function) {
        return boxes.mapToDouble(function::applyAsDouble);
    }

    @Override
    public IntStream mapToInt(DoubleToIntFunction function) {
        return boxes.mapToInt(function::applyAsInt);
    }

    @Override
    public LongStream mapToLong(DoubleToLongFunction function) {
        return boxes.mapToLong(function::applyAsLong);
    }

    @Override
    public DoubleStream flatMap(DoubleFunction<? extends DoubleStream> function) {
        return boxes.flatMapToDouble(function::apply);
    }

    @Override
    public boolean anyMatch(DoublePredicate test) {
        return boxes.anyMatch(test::test);
    }

    @Override
    public boolean allMatch(DoublePredicate test) {
        return boxes.allMatch(test::test);
    }

    @Override
    public boolean noneMatch(DoublePredicate test) {
        return boxes.noneMatch(test::test);
    }

    @Override
    public long count() {
        return boxes.count();
    }

    @Override
    public boolean isParallel() {
        return boxes.isParallel();
    }

    @Override
    public double reduce(double identity, DoubleBinaryOperator operator) {
        return boxes.reduce(identity, operator::applyAsDouble);
    }

    @Override
    public <U> Stream<U> mapToObj(DoubleFunction<? extends U> function) {
        return boxes.<U>map(function::apply);
    }

    @Override
    public Stream<Double> boxed() {
        return boxes;
    }

    @Override
    public void close() {
        boxes.close();
    }

    @Override
    public void forEach(DoubleConsumer action) {
        boxes.forEach(action::accept);
    }

    @Override
    public void forEachOrdered(DoubleConsumer action) {
        boxes.forEachOrdered(action::accept);
    }

    @Override
    public double[] toArray() {
        Object[] all = boxes.toArray();
        double[] values = new double[all.length];
        for (int i = 0; i < all.length; i++) {
            values[i] = (Double) all[i];
        }
        return values;
    }

    @Override
    public OptionalDouble reduce(DoubleBinaryOperator operator) {
        return unboxed(boxes.reduce(operator::applyAsDouble));
    }

    @Override
    public <R> R collect(
            Supplier<R> supplier, ObjDoubleConsumer<R> accumulator, BiConsumer<R, R> combiner) {
        return boxes.collect(supplier, accumulator::accept, combiner);
    }

    @Override
    public double sum() {
        return summaryStatistics().getSum();
    }

    @Override
    public OptionalDouble min() {
        return reduce(Math::min);
    }

    @Override
    public OptionalDouble max() {
        return reduce(Math::max);
    }

    @Override
    public OptionalDouble average() {
        DoubleSummaryStatistics summary = summaryStatistics();
        return summary.getCount() == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(summary.getAverage());
    }

    @Override
    public DoubleSummaryStatistics summaryStatistics() {
        return this.<DoubleSummaryStatistics>collect(
                DoubleSummaryStatistics::new, DoubleSummaryStatistics::accept, DoubleSummaryStatistics::combine);
    }

    @Override
    public OptionalDouble findFirst() {
        return unboxed(boxes.findFirst());
    }

    @Override
    public OptionalDouble findAny() {
        return unboxed(boxes.findAny());
    }

    @Override
    public Spliterator.OfDouble spliterator() {
        return Unboxing.doubles(boxes.spliterator());
    }

    @Override
    public PrimitiveIterator.OfDouble iterator() {
        Iterator<Double> cursor = boxes.iterator();
        return new PrimitiveIterator.OfDouble() {
            @Override
            public boolean hasNext() {
                return cursor.hasNext();
            }

            @Override
            public double nextDouble() {
                return cursor.next();
            }
        };
    }

    private static OptionalDouble unboxed(Optional<Double> box) {
        return box.isPresent() ? OptionalDouble.of(box.get()) : OptionalDouble.empty();
    }
}
