package java.util;

import jtvm.util.Checks;

/** A queue, given offer, poll and peek. */
public abstract class AbstractQueue<E> extends AbstractCollection<E> implements Queue<E> {
    protected AbstractQueue() {}

    @Override
    public boolean add(E element) {
        if (!offer(element)) {
            throw new IllegalStateException("Queue full");
        }
        return true;
    }

    @Override
    public E remove() {
        return Checks.present(poll());
    }

    @Override
    public E element() {
        return Checks.present(peek());
    }

    @Override
    public void clear() {
        boolean more = true;
        while (more) {
            more = poll() != null;
        }
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        Checks.argument(other != this);
        return super.addAll(other);
    }
}
