package jtvm.util;

import java.util.Iterator;
import java.util.function.Consumer;

/** Iterates over a copy of a collection, and passes removals on to the original. */
public final class SnapshotIterator<E> implements Iterator<E> {
    private final Object[] elements;
    private final Consumer<E> remover;
    private int next;
    private boolean removable;

    public SnapshotIterator(Object[] elements, Consumer<E> remover) {
        this.elements = elements;
        this.remover = remover;
    }

    @Override
    public boolean hasNext() {
        return next < elements.length;
    }

    @Override
    public E next() {
        Checks.more(hasNext());
        removable = true;
        return (E) elements[next++];
    }

    @Override
    public void remove() {
        Checks.state(removable);
        removable = false;
        remover.accept((E) elements[next - 1]);
    }
}
