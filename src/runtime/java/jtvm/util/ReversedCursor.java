package jtvm.util;

import java.util.List;
import java.util.ListIterator;

/** A cursor of a reversed list, which moves one of the list itself the other way. */
public final class ReversedCursor<E> implements ListIterator<E> {
    private final ListIterator<E> cursor;
    private int index;

    /** Whether the last move was one of {@code next} or {@code previous}. */
    private boolean hasCurrent;

    private boolean movedForward;

    public ReversedCursor(List<E> list, int index) {
        int size = list.size();
        Checks.position(index, size);
        cursor = list.listIterator(size - index);
        this.index = index;
    }

    @Override
    public boolean hasNext() {
        return cursor.hasPrevious();
    }

    @Override
    public boolean hasPrevious() {
        return cursor.hasNext();
    }

    @Override
    public int nextIndex() {
        return index;
    }

    @Override
    public int previousIndex() {
        return index - 1;
    }

    @Override
    public E next() {
        return moved(cursor.previous(), true);
    }

    @Override
    public E previous() {
        return moved(cursor.next(), false);
    }

    @Override
    public void remove() {
        Checks.state(hasCurrent);
        cursor.remove();
        index -= movedForward ? 1 : 0;
        hasCurrent = false;
    }

    @Override
    public void set(E element) {
        Checks.state(hasCurrent);
        cursor.set(element);
    }

    @Override
    public void add(E element) {
        cursor.add(element);
        next();
        hasCurrent = false;
    }

    private E moved(E element, boolean forward) {
        index += forward ? 1 : -1;
        hasCurrent = true;
        movedForward = forward;
        return element;
    }
}
