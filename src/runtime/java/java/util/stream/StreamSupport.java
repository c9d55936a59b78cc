package java.util.stream;

import java.util.Spliterator;
import java.util.function.Supplier;
import jtvm.stream.Pipeline;
import jtvm.util.LateSpliterator;

/** Makes streams from spliterators. */
public final class StreamSupport {
    private StreamSupport() {}

    public static <T> Stream<T> stream(Spliterator<T> spliterator, boolean parallel) {
        Stream<T> stream = Pipeline.over(spliterator);
        return parallel ? stream.parallel() : stream;
    }

    public static <T> Stream<T> stream(Supplier<? extends Spliterator<T>> source, int traits, boolean parallel) {
        return stream(new LateSpliterator<T>(source, traits), parallel);
    }

    public static IntStream intStream(Spliterator.OfInt spliterator, boolean parallel) {
        return stream(spliterator, parallel).mapToInt(value -> value);
    }

    public static IntStream intStream(Supplier<? extends Spliterator.OfInt> source, int traits, boolean parallel) {
        return stream(new LateSpliterator<Integer>(source, traits), parallel).mapToInt(value -> value);
    }

    public static LongStream longStream(Spliterator.OfLong spliterator, boolean parallel) {
        return stream(spliterator, parallel).mapToLong(value -> value);
    }

    public static LongStream longStream(Supplier<? extends Spliterator.OfLong> source, int traits, boolean parallel) {
        return stream(new LateSpliterator<Long>(source, traits), parallel).mapToLong(value -> value);
    }

    public static DoubleStream doubleStream(Spliterator.OfDouble spliterator, boolean parallel) {
        return stream(spliterator, parallel).mapToDouble(value -> value);
    }

    public static DoubleStream doubleStream(
            Supplier<? extends Spliterator.OfDouble> source, int traits, boolean parallel) {
        return stream(new LateSpliterator<Double>(source, traits), parallel).mapToDouble(value -> value);
    }
}
