package java.util.concurrent;

import java.util.AbstractQueue;
import java.util.Iterator;
import jtvm.lang.Vm;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** The parcels of a queue, linked to each other so that a cursor can go on from any of them. It has no lock. */
@Concurrent
final class ParcelList<E> extends AbstractQueue<Parcel<E>> {
    private Parcel<E> first;
    private Parcel<E> last;
    private int size;

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean offer(Parcel<E> parcel) {
        link(last, parcel, null);
        return true;
    }

    void addFirst(Parcel<E> parcel) {
        link(null, parcel, first);
    }

    @Override
    public Parcel<E> peek() {
        return first;
    }

    @Override
    public Parcel<E> poll() {
        return pollAt(true);
    }

    Parcel<E> peekAt(boolean head) {
        return head ? first : last;
    }

    Parcel<E> pollAt(boolean head) {
        Parcel<E> parcel = peekAt(head);
        if (parcel != null) {
            unlink(parcel);
        }
        return parcel;
    }

    /** Returns false if the parcel has been removed already. */
    boolean unlink(Parcel<E> parcel) {
        if (parcel.removed) {
            return false;
        }
        parcel.removed = true;
        join(parcel.previous, parcel.next);
        size--;
        return true;
    }

    /**
     * The parcel that a cursor comes to after this one, or null.
     *
     * <p>After a removed parcel there are two ways on: to what followed it then, or to what now follows the parcel
     * before it. Only the second sees what has been added in between. The JDK's queues go either way.
     */
    Parcel<E> after(Parcel<E> parcel, boolean forwards) {
        if (parcel.removed) {
            return afterRemoved(parcel, forwards);
        }
        return forwards ? parcel.next : parcel.previous;
    }

    private Parcel<E> afterRemoved(Parcel<E> parcel, boolean forwards) {
        Parcel<E> ahead = nearestPresent(parcel, forwards);
        Parcel<E> behind = nearestPresent(parcel, !forwards);
        Parcel<E> afterBehind = behind == null ? peekAt(forwards) : nearestPresent(behind, forwards);
        return afterBehind == ahead || Vm.choose(2) == 0 ? afterBehind : ahead;
    }

    @Override
    public Iterator<Parcel<E>> iterator() {
        return iterator(true);
    }

    Iterator<Parcel<E>> iterator(boolean forwards) {
        return new Iterator<Parcel<E>>() {
            private Parcel<E> ahead = peekAt(forwards);
            private Parcel<E> current;

            @Override
            public boolean hasNext() {
                return ahead != null;
            }

            @Override
            public Parcel<E> next() {
                current = Checks.present(ahead);
                ahead = nearestPresent(current, forwards);
                return current;
            }

            @Override
            public void remove() {
                unlink(current);
            }
        };
    }

    private Parcel<E> nearestPresent(Parcel<E> parcel, boolean forwards) {
        do {
            parcel = forwards ? parcel.next : parcel.previous;
        } while (parcel != null && parcel.removed);
        return parcel;
    }

    private void link(Parcel<E> before, Parcel<E> parcel, Parcel<E> after) {
        join(before, parcel);
        join(parcel, after);
        size++;
    }

    private void join(Parcel<E> before, Parcel<E> after) {
        if (before == null) {
            first = after;
        } else {
            before.next = after;
        }
        if (after == null) {
            last = before;
        } else {
            after.previous = before;
        }
    }
}
