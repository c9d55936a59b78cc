package jtvm.stream;

import java.util.Iterator;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import jtvm.util.Unboxing;

/** A stream of long values, as a stream of their boxes. */
public final class LongPipeline implements LongStream {
    private final Stream<Long> boxes;

    public LongPipeline(Stream<Long> boxes) {
        this.boxes = boxes;
    }

    @Override
    public LongStream filter(LongPredicate test) {
        return new LongPipeline(boxes.filter(test::test));
    }

    @Override
    public LongStream peek(LongConsumer action) {
        return new LongPipeline(boxes.peek(action::accept));
    }

    @Override
    public LongStream distinct() {
        return new LongPipeline(boxes.distinct());
    }

    @Override
    public LongStream sorted() {
        return new LongPipeline(boxes.sorted());
    }

    @Override
    public LongStream limit(long count) {
        return new LongPipeline(boxes.limit(count));
    }

    @Override
    public LongStream skip(long count) {
        return new LongPipeline(boxes.skip(count));
    }

    @Override
    public LongStream sequential() {
        return new LongPipeline(boxes.sequential());
    }

    @Override
    public LongStream parallel() {
        return new LongPipeline(boxes.parallel());
    }

    @Override
    public LongStream unordered() {
        return new LongPipeline(boxes.unordered());
    }

    @Override
    public LongStream onClose(Runnable handler) {
        return new LongPipeline(boxes.onClose(handler));
    }

    @Override
    public LongStream map(LongUnaryOperator function) {
        return boxes.mapToLong(function::applyAsLong);
    }

    @Override
    public IntStream mapToInt(LongToIntFunction function) {
        return boxes.mapToInt(function::applyAsInt);
    }

    @Override
    public DoubleStream mapToDouble(LongToDoubleFunction function) {
        return boxes.mapToDouble(function::applyAsDouble);
    }

    @Override
    public LongStream flatMap(LongFunction<? extends LongStream> function) {
        return boxes.flatMapToLong(function::apply);
    }

    @Override
    public boolean anyMatch(LongPredicate test) {
        return boxes.anyMatch(test::test);
    }

    @Override
    public boolean allMatch(LongPredicate test) {
        return boxes.allMatch(test::test);
    }

    @Override
    public boolean noneMatch(LongPredicate test) {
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
    public long reduce(long identity, LongBinaryOperator operator) {
        return boxes.reduce(identity, operator::applyAsLong);
    }

    @Override
    public <U> Stream<U> mapToObj(LongFunction<? extends U> function) {
        return boxes.<U>map(function::apply);
    }

    @Override
    public Stream<Long> boxed() {
        return boxes;
    }

    @Override
    public void close() {
        boxes.close();
    }

    @Override
    public void forEach(LongConsumer action) {
        boxes.forEach(action::accept);
    }

    @Override
    public void forEachOrdered(LongConsumer action) {
        boxes.forEachOrdered(action::accept);
    }

    @Override
    public long[] toArray() {
        Object[] all = boxes.toArray();
        long[] values = new long[all.length];
        for (int i = 0; i < all.length; i++) {
            values[i] = (Long) all[i];
        }
        return values;
    }

    @Override
    public OptionalLong reduce(LongBinaryOperator operator) {
        return unboxed(boxes.reduce(operator::applyAsLong));
    }

    @Override
    public <R> R collect(
            Supplier<R> supplier, ObjLongConsumer<R> accumulator, BiConsumer<R, R> combiner) {
        return boxes.collect(supplier, accumulator::accept, combiner);
    }

    @Override
    public long sum() {
        return summaryStatistics().getSum();
    }

    @Override
    public OptionalLong min() {
        return reduce(Math::min);
    }

    @Override
    public OptionalLong max() {
        return reduce(Math::max);
    }

    @Override
    public OptionalDouble average() {
        LongSummaryStatistics summary = summaryStatistics();
        return summary.getCount() == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(summary.getAverage());
    }

    @Override
    public LongSummaryStatistics summaryStatistics() {
        return this.<LongSummaryStatistics>collect(
                LongSummaryStatistics::new, LongSummaryStatistics::accept, LongSummaryStatistics::combine);
    }

    @Override
    public OptionalLong findFirst() {
        return unboxed(boxes.findFirst());
    }

    @Override
    public OptionalLong findAny() {
        return unboxed(boxes.findAny());
    }

    @Override
    public Spliterator.OfLong spliterator() {
        return Unboxing.longs(boxes.spliterator());
    }

    @Override
    public PrimitiveIterator.OfLong iterator() {
        Iterator<Long> cursor = boxes.iterator();
        return new PrimitiveIterator.OfLong() {
            @Override
            public boolean hasNext() {
                return cursor.hasNext();
            }

            @Override
            public long nextLong() {
                return cursor.next();
            }
        };
    }

    private static OptionalLong unboxed(Optional<Long> box) {
        return box.isPresent() ? OptionalLong.of(box.get()) : OptionalLong.empty();
    }
}
