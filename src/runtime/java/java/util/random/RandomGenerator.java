package java.util.random;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import jtvm.stream.DoublePipeline;
import jtvm.stream.IntPipeline;
import jtvm.stream.LongPipeline;
import jtvm.stream.Pipeline;
import jtvm.lang.Vm;
import jtvm.util.Draws;

/** A source of pseudorandom values. */
public interface RandomGenerator {
    long nextLong();

    default int nextInt() {
        return (int) (nextLong() >>> 32);
    }

    default int nextInt(int bound) {
        return nextInt(0, (int) Draws.positive(bound));
    }

    default double nextDouble() {
        return (nextLong() >>> 11) / (double) (1L << 53);
    }

    default float nextFloat() {
        return (nextInt() >>> 8) / (float) (1 << 24);
    }

    default boolean nextBoolean() {
        return nextInt() < 0;
    }

    default double nextGaussian() {
        Vm.assume(Draws.OTHER_GAUSSIANS);
        return Math.sqrt(-2 * Math.log(1 - nextDouble())) * Math.cos(2 * Math.PI * nextDouble());
    }

    default double nextGaussian(double mean, double deviation) {
        Vm.assume(Draws.OTHER_GAUSSIANS);
        return mean + deviation * nextGaussian();
    }

    default long nextLong(long bound) {
        return nextLong(0, Draws.positive(bound));
    }

    default int nextInt(int origin, int bound) {
        Draws.checkRange(origin < bound);
        int span = bound - origin;
        int draw = nextInt();
        if ((span & span - 1) == 0) {
            return origin + (draw & span - 1);
        }
        if (span < 0) {
            while (draw < origin || draw >= bound) {
                draw = nextInt();
            }
            return draw;
        }
        // Draws from the last, incomplete multiple of the span would bias the result.
        draw >>>= 1;
        while (draw - draw % span + span - 1 < 0) {
            draw = nextInt() >>> 1;
        }
        return origin + draw % span;
    }

    default long nextLong(long origin, long bound) {
        Draws.checkRange(origin < bound);
        long span = bound - origin;
        long draw = nextLong();
        if ((span & span - 1) == 0) {
            return origin + (draw & span - 1);
        }
        if (span < 0) {
            while (draw < origin || draw >= bound) {
                draw = nextLong();
            }
            return draw;
        }
        // Draws from the last, incomplete multiple of the span would bias the result.
        draw >>>= 1;
        while (draw - draw % span + span - 1 < 0) {
            draw = nextLong() >>> 1;
        }
        return origin + draw % span;
    }

    default double nextDouble(double bound) {
        if (!(bound > 0 && Double.isFinite(bound))) {
            throw new IllegalArgumentException("bound must be finite and positive");
        }
        return nextDouble(0, bound);
    }

    default double nextDouble(double origin, double bound) {
        Draws.checkRange(origin < bound);
        return Math.min(nextDouble() * (bound - origin) + origin, Math.nextDown(bound));
    }

    default float nextFloat(float bound) {
        if (!(bound > 0 && Float.isFinite(bound))) {
            throw new IllegalArgumentException("bound must be finite and positive");
        }
        return nextFloat(0, bound);
    }

    default float nextFloat(float origin, float bound) {
        Draws.checkRange(origin < bound);
        return Math.min(nextFloat() * (bound - origin) + origin, Math.nextDown(bound));
    }

    default IntStream ints() {
        return new IntPipeline(Pipeline.<Integer>inTurn(() -> nextInt()));
    }

    default IntStream ints(long count) {
        return ints().limit(count);
    }

    default IntStream ints(int origin, int bound) {
        Draws.checkRange(origin < bound);
        return new IntPipeline(Pipeline.<Integer>inTurn(() -> nextInt(origin, bound)));
    }

    default IntStream ints(long count, int origin, int bound) {
        return ints(origin, bound).limit(count);
    }

    default LongStream longs() {
        return new LongPipeline(Pipeline.<Long>inTurn(() -> nextLong()));
    }

    default LongStream longs(long count) {
        return longs().limit(count);
    }

    default LongStream longs(long origin, long bound) {
        Draws.checkRange(origin < bound);
        return new LongPipeline(Pipeline.<Long>inTurn(() -> nextLong(origin, bound)));
    }

    default LongStream longs(long count, long origin, long bound) {
        return longs(origin, bound).limit(count);
    }

    default DoubleStream doubles() {
        return new DoublePipeline(Pipeline.<Double>inTurn(() -> nextDouble()));
    }

    default DoubleStream doubles(long count) {
        return doubles().limit(count);
    }

    default DoubleStream doubles(double origin, double bound) {
        Draws.checkRange(origin < bound);
        return new DoublePipeline(Pipeline.<Double>inTurn(() -> nextDouble(origin, bound)));
    }

    default DoubleStream doubles(long count, double origin, double bound) {
        return doubles(origin, bound).limit(count);
    }
}
