package jtvm.util;

import java.util.Collection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.function.Consumer;

/** A spliterator that asks for an iterator at its first use, and never splits. */
public final class IteratorSpliterator<T> implements Spliterator<T> {
    private final Iterable<T> elements;
    private Iterator<T> cursor;

    public IteratorSpliterator(Iterable<T> elements) {
        this.elements = elements;
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        if (cursor == null) {
            cursor = elements.iterator();
        }
        if (!cursor.hasNext()) {
            return false;
        }
        action.accept(cursor.next());
        return true;
    }

    @Override
    public Spliterator<T> trySplit() {
        return null;
    }

    @Override
    public long estimateSize() {
        return elements instanceof Collection<?> collection ? collection.size() : Long.MAX_VALUE;
    }

    @Override
    public int characteristics() {
        return ORDERED;
    }
}
