package java.util;

import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;

/** A traversal of elements, which may be able to hand some of them to another. */
public interface Spliterator<T> {
    int DISTINCT = 0x1;
    int SORTED = 0x4;
    int ORDERED = 0x10;
    int SIZED = 0x40;
    int NONNULL = 0x100;
    int IMMUTABLE = 0x400;
    int CONCURRENT = 0x1000;
    int SUBSIZED = 0x4000;

    boolean tryAdvance(Consumer<? super T> action);

    Spliterator<T> trySplit();

    long estimateSize();

    int characteristics();

    default void forEachRemaining(Consumer<? super T> action) {
        boolean more = true;
        while (more) {
            more = tryAdvance(action);
        }
    }

    default long getExactSizeIfKnown() {
        return hasCharacteristics(SIZED) ? estimateSize() : -1;
    }

    default boolean hasCharacteristics(int wanted) {
        return (characteristics() & wanted) == wanted;
    }

    default Comparator<? super T> getComparator() {
        throw new IllegalStateException();
    }

    /** A spliterator that also gives its elements unboxed. */
    interface OfPrimitive<T, C, S extends OfPrimitive<T, C, S>> extends Spliterator<T> {
        @Override
        S trySplit();

        boolean tryAdvance(C action);

        default void forEachRemaining(C action) {
            boolean more = true;
            while (more) {
                more = tryAdvance(action);
            }
        }
    }

    /** A spliterator over int values. */
    interface OfInt extends OfPrimitive<Integer, IntConsumer, OfInt> {
        @Override
        OfInt trySplit();

        @Override
        boolean tryAdvance(IntConsumer action);

        @Override
        default void forEachRemaining(IntConsumer action) {
            boolean more = true;
            while (more) {
                more = tryAdvance(action);
            }
        }

        @Override
        default boolean tryAdvance(Consumer<? super Integer> action) {
            IntConsumer unboxed = action instanceof IntConsumer same ? same : action::accept;
            return tryAdvance(unboxed);
        }

        @Override
        default void forEachRemaining(Consumer<? super Integer> action) {
            IntConsumer unboxed = action instanceof IntConsumer same ? same : action::accept;
            forEachRemaining(unboxed);
        }
    }

    /** A spliterator over long values. */
    interface OfLong extends OfPrimitive<Long, LongConsumer, OfLong> {
        @Override
        OfLong trySplit();

        @Override
        boolean tryAdvance(LongConsumer action);

        @Override
        default void forEachRemaining(LongConsumer action) {
            boolean more = true;
            while (more) {
                more = tryAdvance(action);
            }
        }

        @Override
        default boolean tryAdvance(Consumer<? super Long> action) {
            LongConsumer unboxed = action instanceof LongConsumer same ? same : action::accept;
            return tryAdvance(unboxed);
        }

        @Override
        default void forEachRemaining(Consumer<? super Long> action) {
            LongConsumer unboxed = action instanceof LongConsumer same ? same : action::accept;
            forEachRemaining(unboxed);
        }
    }

    /** A spliterator over double values. */
    interface OfDouble extends OfPrimitive<Double, DoubleConsumer, OfDouble> {
        @Override
        OfDouble trySplit();

        @Override
        boolean tryAdvance(DoubleConsumer action);

        @Override
        default void forEachRemaining(DoubleConsumer action) {
            boolean more = true;
            while (more) {
                more = tryAdvance(action);
            }
        }

        @Override
        default boolean tryAdvance(Consumer<? super Double> action) {
            DoubleConsumer unboxed = action instanceof DoubleConsumer same ? same : action::accept;
            return tryAdvance(unboxed);
        }

        @Override
        default void forEachRemaining(Consumer<? super Double> action) {
            DoubleConsumer unboxed = action instanceof DoubleConsumer same ? same : action::accept;
            forEachRemaining(unboxed);
        }
    }
}
