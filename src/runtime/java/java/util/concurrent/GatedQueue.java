package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Predicate;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.util.SnapshotIterator;
import jtvm.vm.Concurrent;

/** The common part of the concurrent queues: parcels behind a gate. Iterators work on a snapshot. */
@Concurrent
abstract class GatedQueue<E> extends AbstractQueue<E> implements Serializable {
    final Gate gate = new Gate(this);
    final Queue<Parcel<E>> parcels;
    final int capacity;

    /** The numbers of threads that wait for an element and for room. */
    int takers;

    int givers;

    GatedQueue(Queue<Parcel<E>> parcels, int capacity) {
        Checks.argument(capacity > 0);
        this.parcels = parcels;
        this.capacity = capacity;
    }

    @Override
    public boolean offer(E element) {
        return offerAt(false, element);
    }

    @Override
    public E poll() {
        return pollAt(true);
    }

    @Override
    public E peek() {
        synchronized (gate) {
            return Parcel.openOrNull(parcels.peek());
        }
    }

    @Override
    public int size() {
        synchronized (gate) {
            return parcels.size();
        }
    }

    @Override
    public void clear() {
        synchronized (gate) {
            parcels.clear();
            gate.notifyAll();
        }
    }

    @Override
    public boolean remove(Object element) {
        return element != null && removeFirstThat(true, parcel -> element.equals(parcel.open()));
    }

    @Override
    public Object[] toArray() {
        synchronized (gate) {
            Object[] elements = parcels.toArray();
            for (int i = 0; i < elements.length; i++) {
                elements[i] = ((Parcel<?>) elements[i]).open();
            }
            return elements;
        }
    }

    @Override
    public Iterator<E> iterator() {
        return snapshot(true);
    }

    final Iterator<E> snapshot(boolean fromHead) {
        Object[] elements = toArray();
        if (!fromHead) {
            Collections.reverse(Arrays.asList(elements));
        }
        return new SnapshotIterator<E>(
                elements, element -> removeFirstThat(fromHead, parcel -> parcel.open() == element));
    }

    final boolean removeFirstThat(boolean fromHead, Predicate<Parcel<E>> test) {
        synchronized (gate) {
            for (Iterator<Parcel<E>> cursor =
                            fromHead ? parcels.iterator() : ends().descendingIterator();
                    cursor.hasNext(); ) {
                if (test.test(cursor.next())) {
                    cursor.remove();
                    gate.notifyAll();
                    return true;
                }
            }
            return false;
        }
    }

    final boolean offerAt(boolean head, E element) {
        synchronized (gate) {
            return insert(head, new Parcel<>(element));
        }
    }

    final E pollAt(boolean head) {
        synchronized (gate) {
            return nanosUntilReady() == 0 ? extract(head) : null;
        }
    }

    final boolean offerAt(boolean head, E element, long nanos) throws InterruptedException {
        synchronized (gate) {
            Parcel<E> parcel = new Parcel<>(element);
            Waits.checkInterrupt();
            while (!insert(head, parcel)) {
                if (nanos == 0) {
                    return false;
                }
                givers++;
                try {
                    nanos = gate.await(nanos);
                } finally {
                    givers--;
                }
            }
            return true;
        }
    }

    final E pollAt(boolean head, long nanos) throws InterruptedException {
        synchronized (gate) {
            Waits.checkInterrupt();
            for (long wait = nanosUntilReady(); wait != 0; wait = nanosUntilReady()) {
                if (nanos == 0) {
                    return null;
                }
                takers++;
                try {
                    if (wait == Vm.FOREVER || nanos != Vm.FOREVER && nanos <= wait) {
                        nanos = gate.await(nanos);
                    } else {
                        long waited = wait - gate.await(wait);
                        nanos -= nanos == Vm.FOREVER ? 0 : waited;
                    }
                } finally {
                    takers--;
                }
            }
            return extract(head);
        }
    }

    final int drain(Collection<? super E> target, int most) {
        Checks.argument(Objects.requireNonNull(target) != this);
        List<E> drained = new ArrayList<>();
        synchronized (gate) {
            while (drained.size() < most && nanosUntilReady() == 0) {
                drained.add(extract(true));
            }
        }
        for (E element : drained) {
            target.add(element);
        }
        return drained.size();
    }

    /** Zero if there is an element to take, and FOREVER if only an insertion can bring one. The gate is held. */
    long nanosUntilReady() {
        return parcels.isEmpty() ? Vm.FOREVER : 0;
    }

    /** Wakes one of so many waiters, or all if a thread of the other kind might get the notification. */
    void wake(int waiters) {
        if (waiters == 0) {
            return;
        }
        if (waiters == takers + givers) {
            gate.notify();
        } else {
            gate.notifyAll();
        }
    }

    final Deque<Parcel<E>> ends() {
        return (Deque<Parcel<E>>) parcels;
    }

    private boolean insert(boolean head, Parcel<E> parcel) {
        if (parcels.size() == capacity) {
            return false;
        }
        if (head) {
            ends().addFirst(parcel);
        } else {
            parcels.offer(parcel);
        }
        wake(takers);
        return true;
    }

    private E extract(boolean head) {
        Parcel<E> parcel = head ? parcels.poll() : ends().pollLast();
        wake(givers);
        return parcel.open();
    }
}
