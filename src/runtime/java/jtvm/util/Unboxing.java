package jtvm.util;

import java.util.Comparator;
import java.util.Spliterator;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;

/** Gives a spliterator of boxes the interface of a primitive one. Null stays null, as after a split that fails. */
public final class Unboxing {
    private Unboxing() {}

    public static Spliterator.OfInt ints(Spliterator<Integer> boxed) {
        return boxed == null ? null : new Ints(boxed);
    }

    public static Spliterator.OfLong longs(Spliterator<Long> boxed) {
        return boxed == null ? null : new Longs(boxed);
    }

    public static Spliterator.OfDouble doubles(Spliterator<Double> boxed) {
        return boxed == null ? null : new Doubles(boxed);
    }

    private abstract static class Over<T> {
        final Spliterator<T> boxed;

        Over(Spliterator<T> boxed) {
            this.boxed = boxed;
        }

        public long estimateSize() {
            return boxed.estimateSize();
        }

        public int characteristics() {
            return boxed.characteristics();
        }

        public Comparator<? super T> getComparator() {
            return boxed.getComparator();
        }
    }

    private static final class Ints extends Over<Integer> implements Spliterator.OfInt {
        Ints(Spliterator<Integer> boxed) {
            super(boxed);
        }

        @Override
        public boolean tryAdvance(IntConsumer action) {
            return boxed.tryAdvance(action::accept);
        }

        @Override
        public Spliterator.OfInt trySplit() {
            return ints(boxed.trySplit());
        }
    }

    private static final class Longs extends Over<Long> implements Spliterator.OfLong {
        Longs(Spliterator<Long> boxed) {
            super(boxed);
        }

        @Override
        public boolean tryAdvance(LongConsumer action) {
            return boxed.tryAdvance(action::accept);
        }

        @Override
        public Spliterator.OfLong trySplit() {
            return longs(boxed.trySplit());
        }
    }

    private static final class Doubles extends Over<Double> implements Spliterator.OfDouble {
        Doubles(Spliterator<Double> boxed) {
            super(boxed);
        }

        @Override
        public boolean tryAdvance(DoubleConsumer action) {
            return boxed.tryAdvance(action::accept);
        }

        @Override
        public Spliterator.OfDouble trySplit() {
            return doubles(boxed.trySplit());
        }
    }
}
