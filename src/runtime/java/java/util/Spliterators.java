package java.util;

import jtvm.util.IteratorSpliterator;

/** Makes spliterators from iterators. */
public final class Spliterators {
    private Spliterators() {}

    public static <T> Spliterator<T> spliteratorUnknownSize(
            Iterator<? extends T> iterator, int characteristics) {
        return new IteratorSpliterator<T>(() -> (Iterator<T>) iterator);
    }
}
