package jtvm.stream;

import java.util.concurrent.CountedCompleter;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BinaryOperator;
import jtvm.vm.Concurrent;

/**
 * Spreads a range of indices over the caller's fork-join pool, or else the common one.
 *
 * <p>The range is halved until its parts are short. At each halving the thread forks one half and goes on with the
 * other. Nobody joins: whoever finishes the second half of a pair combines the two results.
 */
@Concurrent
public final class Parallel<R> {
    /** How many parts each worker is to get, so that uneven parts even out. */
    private static final int PARTS_PER_WORKER = 4;

    private final long grain;
    private final Keeping keeping;
    private final Work<R> work;
    private final BinaryOperator<R> combiner;

    /** What is done with one part. */
    public interface Work<R> {
        R on(long from, long to);
    }

    /** Which half a thread goes on with. */
    private enum Keeping {
        LOWER,
        UPPER,
        UPPER_AND_LOWER_IN_TURN
    }

    private Parallel(long grain, Keeping keeping, Work<R> work, BinaryOperator<R> combiner) {
        this.grain = Math.max(grain, 1);
        this.keeping = keeping;
        this.work = work;
        this.combiner = combiner;
    }

    /** The number of parts to aim for. */
    public static int parts() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        return PARTS_PER_WORKER * (pool != null ? pool.getParallelism() : ForkJoinPool.getCommonPoolParallelism());
    }

    /** As a stream does it: a thread goes on with the upper half and the lower half in turn. */
    public static <R> R reduce(long from, long to, long grain, Work<R> work, BinaryOperator<R> combiner) {
        return new Parallel<R>(grain, Keeping.UPPER_AND_LOWER_IN_TURN, work, combiner).run(from, to);
    }

    /** As a stream fills an array of known length: a thread always goes on with the upper half. */
    static <R> R reduceFromHighest(long from, long to, long grain, Work<R> work, BinaryOperator<R> combiner) {
        return new Parallel<R>(grain, Keeping.UPPER, work, combiner).run(from, to);
    }

    /** As a map's bulk operation does it: a thread always goes on with the lower half. */
    public static <R> R reduceFromLowest(long from, long to, long grain, Work<R> work, BinaryOperator<R> combiner) {
        return new Parallel<R>(grain, Keeping.LOWER, work, combiner).run(from, to);
    }

    private R run(long from, long to) {
        return to - from <= grain ? work.on(from, to) : new Part(null, from, to).invoke();
    }

    private final class Part extends CountedCompleter<R> {
        private final long from;
        private final long to;
        private Part lower;
        private Part upper;
        private R result;

        Part(Part whole, long from, long to) {
            super(whole, to - from > grain ? 1 : 0);
            this.from = from;
            this.to = to;
        }

        @Override
        public void compute() {
            Part part = this;
            boolean keepsUpper = keeping != Keeping.LOWER;
            while (part.to - part.from > grain) {
                part = part.halve(keepsUpper);
                keepsUpper ^= keeping == Keeping.UPPER_AND_LOWER_IN_TURN;
            }
            part.result = work.on(part.from, part.to);
            part.tryComplete();
        }

        @Override
        public void onCompletion(CountedCompleter<?> caller) {
            if (lower != null) {
                result = combiner.apply(lower.result, upper.result);
                lower = null;
                upper = null;
            }
        }

        @Override
        public R getRawResult() {
            return result;
        }

        /** Forks one half, and returns the other. */
        private Part halve(boolean keepsUpper) {
            long middle = from + (to - from) / 2;
            lower = new Part(this, from, middle);
            upper = new Part(this, middle, to);
            (keepsUpper ? lower : upper).fork();
            return keepsUpper ? upper : lower;
        }
    }
}
