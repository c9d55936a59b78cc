package jtvm.stream;

import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import jtvm.util.Unboxing;

/** A stream of int values, as a stream of their boxes. */
public final class IntPipeline implements IntStream {
    private final Stream<Integer> boxes;

    public IntPipeline(Stream<Integer> boxes) {
        this.boxes = boxes;
    }

    @Override
    public IntStream filter(IntPredicate test) {
        return new IntPipeline(boxes.filter(test::test));
    }

    @Override
    public IntStream peek(IntConsumer action) {
        return new IntPipeline(boxes.peek(action::accept));
    }

    @Override
    public IntStream distinct() {
        return new IntPipeline(boxes.distinct());
    }

    @Override
    public IntStream sorted() {
        return new IntPipeline(boxes.sorted());
    }

    @Override
    public IntStream limit(long count) {
        return new IntPipeline(boxes.limit(count));
    }

    @Override
    public IntStream skip(long count) {
        return new IntPipeline(boxes.skip(count));
    }

    @Override
    public IntStream sequential() {
        return new IntPipeline(boxes.sequential());
    }

    @Override
    public IntStream parallel() {
        return new IntPipeline(boxes.parallel());
    }

    @Override
    public IntStream unordered() {
        return new IntPipeline(boxes.unordered());
    }

    @Override
    public IntStream onClose(Runnable handler) {
        return new IntPipeline(boxes.onClose(handler));
    }

    @Override
    public IntStream map(IntUnaryOperator function) {
        return boxes.mapToInt(function::applyAsInt);
    }

    @Override
    public LongStream mapToLong(IntToLongFunction function) {
        return boxes.mapToLong(function::applyAsLong);
    }

    @Override
    public DoubleStream mapToDouble(IntToDoubleFunction function) {
        return boxes.mapToDouble(function::applyAsDouble);
    }

    @Override
    public IntStream flatMap(IntFunction<? extends IntStream> function) {
        return boxes.flatMapToInt(function::apply);
    }

    @Override
    public boolean anyMatch(IntPredicate test) {
        return boxes.anyMatch(test::test);
    }

    @Override
    public boolean allMatch(IntPredicate test) {
        return boxes.allMatch(test::test);
    }

    @Override
    public boolean noneMatch(IntPredicate test) {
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
    public int reduce(int identity, IntBinaryOperator operator) {
        return boxes.reduce(identity, operator::applyAsInt);
    }

    @Override
    public <U> Stream<U> mapToObj(IntFunction<? extends U> function) {
        return boxes.<U>map(function::apply);
    }

    @Override
    public Stream<Integer> boxed() {
        return boxes;
    }

    @Override
    public void close() {
        boxes.close();
    }

    @Override
    public void forEach(IntConsumer action) {
        boxes.forEach(action::accept);
    }

    @Override
    public void forEachOrdered(IntConsumer action) {
        boxes.forEachOrdered(action::accept);
    }

    @Override
    public int[] toArray() {
        Object[] all = boxes.toArray();
        int[] values = new int[all.length];
        for (int i = 0; i < all.length; i++) {
            values[i] = (Integer) all[i];
        }
        return values;
    }

    @Override
    public OptionalInt reduce(IntBinaryOperator operator) {
        return unboxed(boxes.reduce(operator::applyAsInt));
    }

    @Override
    public <R> R collect(
            Supplier<R> supplier, ObjIntConsumer<R> accumulator, BiConsumer<R, R> combiner) {
        return boxes.collect(supplier, accumulator::accept, combiner);
    }

    @Override
    public int sum() {
        return (int) summaryStatistics().getSum();
    }

    @Override
    public OptionalInt min() {
        return reduce(Math::min);
    }

    @Override
    public OptionalInt max() {
        return reduce(Math::max);
    }

    @Override
    public OptionalDouble average() {
        IntSummaryStatistics summary = summaryStatistics();
        return summary.getCount() == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(summary.getAverage());
    }

    @Override
    public IntSummaryStatistics summaryStatistics() {
        return this.<IntSummaryStatistics>collect(
                IntSummaryStatistics::new, IntSummaryStatistics::accept, IntSummaryStatistics::combine);
    }

    @Override
    public OptionalInt findFirst() {
        return unboxed(boxes.findFirst());
    }

    @Override
    public OptionalInt findAny() {
        return unboxed(boxes.findAny());
    }

    @Override
    public Spliterator.OfInt spliterator() {
        return Unboxing.ints(boxes.spliterator());
    }

    @Override
    public PrimitiveIterator.OfInt iterator() {
        Iterator<Integer> cursor = boxes.iterator();
        return new PrimitiveIterator.OfInt() {
            @Override
            public boolean hasNext() {
                return cursor.hasNext();
            }

            @Override
            public int nextInt() {
                return cursor.next();
            }
        };
    }

    private static OptionalInt unboxed(Optional<Integer> box) {
        return box.isPresent() ? OptionalInt.of(box.get()) : OptionalInt.empty();
    }
}
