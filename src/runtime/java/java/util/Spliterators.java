package java.util;

import jtvm.util.Batches;
import jtvm.util.Checks;
import jtvm.util.IndexSpliterator;
import jtvm.util.IteratorSpliterator;
import jtvm.util.Unboxing;

/** Makes spliterators from arrays, collections and iterators, and iterators from spliterators. */
public final class Spliterators {
    private static final int SIZES = Spliterator.SIZED | Spliterator.SUBSIZED;

    private Spliterators() {}

    public static <T> Spliterator<T> emptySpliterator() {
        return spliterator(new Object[0], 0);
    }

    public static <T> Spliterator<T> spliterator(Object[] array, int traits) {
        return spliterator(array, 0, array.length, traits);
    }

    public static <T> Spliterator<T> spliterator(Object[] array, int from, int to, int traits) {
        checkRange(from, to, array.length);
        return new IndexSpliterator<T>(index -> (T) array[index], from, to, traits);
    }

    public static <T> Spliterator<T> spliterator(Collection<? extends T> elements, int traits) {
        return new IteratorSpliterator<T>(elements, withSizes(traits), null);
    }

    public static <T> Spliterator<T> spliterator(Iterator<? extends T> cursor, long size, int traits) {
        return new IteratorSpliterator<T>(cursor, size, withSizes(traits));
    }

    public static <T> Spliterator<T> spliteratorUnknownSize(Iterator<? extends T> cursor, int traits) {
        return new IteratorSpliterator<T>(cursor, Long.MAX_VALUE, traits & ~SIZES);
    }

    public static <T> Iterator<T> iterator(Spliterator<? extends T> elements) {
        return new Cursor<T>(elements);
    }

    public static Spliterator.OfInt emptyIntSpliterator() {
        return spliterator(new int[0], 0);
    }

    public static Spliterator.OfInt spliterator(int[] array, int traits) {
        return spliterator(array, 0, array.length, traits);
    }

    public static Spliterator.OfInt spliterator(int[] array, int from, int to, int traits) {
        checkRange(from, to, array.length);
        return Unboxing.ints(new IndexSpliterator<Integer>(index -> array[index], from, to, traits));
    }

    public static Spliterator.OfInt spliterator(PrimitiveIterator.OfInt cursor, long size, int traits) {
        return Unboxing.ints(new IteratorSpliterator<Integer>(cursor, size, withSizes(traits)));
    }

    public static Spliterator.OfInt spliteratorUnknownSize(PrimitiveIterator.OfInt cursor, int traits) {
        return Unboxing.ints(new IteratorSpliterator<Integer>(cursor, Long.MAX_VALUE, traits & ~SIZES));
    }

    public static PrimitiveIterator.OfInt iterator(Spliterator.OfInt elements) {
        Iterator<Integer> boxed = new Cursor<>(elements);
        return new PrimitiveIterator.OfInt() {
            @Override
            public boolean hasNext() {
                return boxed.hasNext();
            }

            @Override
            public int nextInt() {
                return boxed.next();
            }
        };
    }

    public static Spliterator.OfLong emptyLongSpliterator() {
        return spliterator(new long[0], 0);
    }

    public static Spliterator.OfLong spliterator(long[] array, int traits) {
        return spliterator(array, 0, array.length, traits);
    }

    public static Spliterator.OfLong spliterator(long[] array, int from, int to, int traits) {
        checkRange(from, to, array.length);
        return Unboxing.longs(new IndexSpliterator<Long>(index -> array[index], from, to, traits));
    }

    public static Spliterator.OfLong spliterator(PrimitiveIterator.OfLong cursor, long size, int traits) {
        return Unboxing.longs(new IteratorSpliterator<Long>(cursor, size, withSizes(traits)));
    }

    public static Spliterator.OfLong spliteratorUnknownSize(PrimitiveIterator.OfLong cursor, int traits) {
        return Unboxing.longs(new IteratorSpliterator<Long>(cursor, Long.MAX_VALUE, traits & ~SIZES));
    }

    public static PrimitiveIterator.OfLong iterator(Spliterator.OfLong elements) {
        Iterator<Long> boxed = new Cursor<>(elements);
        return new PrimitiveIterator.OfLong() {
            @Override
            public boolean hasNext() {
                return boxed.hasNext();
            }

            @Override
            public long nextLong() {
                return boxed.next();
            }
        };
    }

    public static Spliterator.OfDouble emptyDoubleSpliterator() {
        return spliterator(new double[0], 0);
    }

    public static Spliterator.OfDouble spliterator(double[] array, int traits) {
        return spliterator(array, 0, array.length, traits);
    }

    public static Spliterator.OfDouble spliterator(double[] array, int from, int to, int traits) {
        checkRange(from, to, array.length);
        return Unboxing.doubles(new IndexSpliterator<Double>(index -> array[index], from, to, traits));
    }

    public static Spliterator.OfDouble spliterator(PrimitiveIterator.OfDouble cursor, long size, int traits) {
        return Unboxing.doubles(new IteratorSpliterator<Double>(cursor, size, withSizes(traits)));
    }

    public static Spliterator.OfDouble spliteratorUnknownSize(PrimitiveIterator.OfDouble cursor, int traits) {
        return Unboxing.doubles(new IteratorSpliterator<Double>(cursor, Long.MAX_VALUE, traits & ~SIZES));
    }

    public static PrimitiveIterator.OfDouble iterator(Spliterator.OfDouble elements) {
        Iterator<Double> boxed = new Cursor<>(elements);
        return new PrimitiveIterator.OfDouble() {
            @Override
            public boolean hasNext() {
                return boxed.hasNext();
            }

            @Override
            public double nextDouble() {
                return boxed.next();
            }
        };
    }

    private static int withSizes(int traits) {
        return (traits & Spliterator.CONCURRENT) == 0 ? traits | SIZES : traits;
    }

    private static void checkRange(int from, int to, int length) {
        if (from > to) {
            throw new ArrayIndexOutOfBoundsException("origin(" + from + ") > fence(" + to + ")");
        }
        Checks.arrayRange(from, to, length);
    }

    /** A spliterator, given {@code tryAdvance}. It splits by copying a batch. */
    public abstract static class AbstractSpliterator<T> implements Spliterator<T> {
        private final Batches batches;
        private final int traits;

        protected AbstractSpliterator(long estimate, int traits) {
            batches = new Batches(estimate);
            this.traits = (traits & SIZED) == 0 ? traits : traits | SUBSIZED;
        }

        @Override
        public Spliterator<T> trySplit() {
            return batches.split(this);
        }

        @Override
        public long estimateSize() {
            return batches.estimate();
        }

        @Override
        public int characteristics() {
            return traits;
        }
    }

    /** A spliterator, given {@code tryAdvance}. It splits by copying a batch. */
    public abstract static class AbstractIntSpliterator implements Spliterator.OfInt {
        private final Batches batches;
        private final int traits;

        protected AbstractIntSpliterator(long estimate, int traits) {
            batches = new Batches(estimate);
            this.traits = (traits & SIZED) == 0 ? traits : traits | SUBSIZED;
        }

        @Override
        public Spliterator.OfInt trySplit() {
            return Unboxing.ints(batches.split(this));
        }

        @Override
        public long estimateSize() {
            return batches.estimate();
        }

        @Override
        public int characteristics() {
            return traits;
        }
    }

    /** A spliterator, given {@code tryAdvance}. It splits by copying a batch. */
    public abstract static class AbstractLongSpliterator implements Spliterator.OfLong {
        private final Batches batches;
        private final int traits;

        protected AbstractLongSpliterator(long estimate, int traits) {
            batches = new Batches(estimate);
            this.traits = (traits & SIZED) == 0 ? traits : traits | SUBSIZED;
        }

        @Override
        public Spliterator.OfLong trySplit() {
            return Unboxing.longs(batches.split(this));
        }

        @Override
        public long estimateSize() {
            return batches.estimate();
        }

        @Override
        public int characteristics() {
            return traits;
        }
    }

    /** A spliterator, given {@code tryAdvance}. It splits by copying a batch. */
    public abstract static class AbstractDoubleSpliterator implements Spliterator.OfDouble {
        private final Batches batches;
        private final int traits;

        protected AbstractDoubleSpliterator(long estimate, int traits) {
            batches = new Batches(estimate);
            this.traits = (traits & SIZED) == 0 ? traits : traits | SUBSIZED;
        }

        @Override
        public Spliterator.OfDouble trySplit() {
            return Unboxing.doubles(batches.split(this));
        }

        @Override
        public long estimateSize() {
            return batches.estimate();
        }

        @Override
        public int characteristics() {
            return traits;
        }
    }

    private static final class Cursor<T> implements Iterator<T> {
        private final Spliterator<? extends T> elements;
        private boolean isAhead;
        private T ahead;

        Cursor(Spliterator<? extends T> elements) {
            this.elements = Objects.requireNonNull(elements);
        }

        @Override
        public boolean hasNext() {
            if (!isAhead) {
                isAhead = elements.tryAdvance(element -> ahead = element);
            }
            return isAhead;
        }

        @Override
        public T next() {
            Checks.more(hasNext());
            isAhead = false;
            return ahead;
        }
    }
}
