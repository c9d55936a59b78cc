package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.util.SnapshotIterator;
import jtvm.vm.Concurrent;

/**
 * The common part of the concurrent queues: parcels behind a gate.
 *
 * <p>Where the JDK calls the program's code with the queue's lock held, the caller is the gate's owner, and every
 * operation that needs that lock waits for it.
 */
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

    /** How the JDK's class of that name guards its elements. */
    enum Locking {
        ONE_LOCK,
        /** Insertions and the size do not need the lock that removals hold. */
        TWO_LOCKS,
        /** Whatever looks at more than one element does so one at a time. */
        NONE
    }

    Locking locking() {
        return Locking.ONE_LOCK;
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
            gate.awaitOwner();
            return Parcel.openOrNull(parcels.peek());
        }
    }

    @Override
    public int size() {
        if (goesOneByOne()) {
            return cursor(true, QueueCursor.Reading.LATE).count();
        }
        return exactSize();
    }

    @Override
    public boolean isEmpty() {
        return exactSize() == 0;
    }

    @Override
    public void clear() {
        if (goesOneByOne()) {
            removeIf(element -> true);
            return;
        }
        synchronized (gate) {
            gate.awaitOwner();
            parcels.clear();
            gate.notifyAll();
        }
    }

    @Override
    public boolean contains(Object element) {
        if (goesOneByOne()) {
            return element != null && traversal().contains(element);
        }
        synchronized (gate) {
            return element != null && Arrays.asList(toArray()).contains(element);
        }
    }

    @Override
    public boolean remove(Object element) {
        return removeEqual(true, element);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return bulkCursor().removeThose(Objects.requireNonNull(filter), true);
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        bulkCursor().forEachRemaining(action);
    }

    @Override
    public Stream<E> stream() {
        return traversal().stream();
    }

    @Override
    public String toString() {
        return Arrays.toString(toArray());
    }

    @Override
    public Object[] toArray() {
        if (goesOneByOne()) {
            return cursor(true, QueueCursor.Reading.LATE).toArray();
        }
        synchronized (gate) {
            gate.awaitOwner();
            Object[] elements = parcels.toArray();
            for (int i = 0; i < elements.length; i++) {
                elements[i] = ((Parcel<?>) elements[i]).open();
            }
            return elements;
        }
    }

    @Override
    public Iterator<E> iterator() {
        return cursor(true, QueueCursor.Reading.AHEAD);
    }

    final QueueCursor<E> cursor(boolean fromHead, QueueCursor.Reading reading) {
        return new QueueCursor<>(gate, ends(), fromHead, reading);
    }

    /** What a stream reads from. One that may stop early fetches singly, and any other as forEach does. */
    Iterator<E> streamCursor() {
        return Vm.choose(2) == 0 ? bulkCursor() : cursor(true, QueueCursor.Reading.LATE_TO_KNOWN_END);
    }

    final Iterator<E> snapshot() {
        return new SnapshotIterator<E>(toArray(), element -> removeFirstThat(true, parcel -> parcel.open() == element));
    }

    /** For the queues whose forEach holds their lock throughout. */
    final void forEachLocked(Consumer<? super E> action) {
        gate.<Object>whileOwning(
                () -> {
                    snapshot().forEachRemaining(action);
                    return null;
                });
    }

    final boolean removeIfLocked(Predicate<? super E> filter) {
        return gate.<Boolean>whileOwning(() -> removeFromSnapshot(filter));
    }

    final boolean removeFromSnapshot(Predicate<? super E> filter) {
        return new Traversal<E>(this::snapshot, this::size).removeIf(filter);
    }

    final boolean removeEqual(boolean fromHead, Object element) {
        if (element == null) {
            return false;
        }
        if (goesOneByOne()) {
            return cursor(fromHead, QueueCursor.Reading.LATE).removeThose(element::equals, false);
        }
        return removeFirstThat(fromHead, parcel -> element.equals(parcel.open()));
    }

    final boolean removeFirstThat(boolean fromHead, Predicate<Parcel<E>> test) {
        synchronized (gate) {
            gate.awaitOwner();
            Iterator<Parcel<E>> cursor = fromHead ? parcels.iterator() : ends().iterator(false);
            while (cursor.hasNext()) {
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
            // With two locks, an empty queue is seen to be so without either.
            if (locking() != Locking.TWO_LOCKS || !parcels.isEmpty()) {
                gate.awaitOwner();
            }
            return nanosUntilReady() == 0 ? extract(head) : null;
        }
    }

    final boolean offerAt(boolean head, E element, long nanos) throws InterruptedException {
        boolean mayMiss = Waits.mayMissInterrupt();
        synchronized (gate) {
            Parcel<E> parcel = new Parcel<>(element);
            Waits.checkInterrupt(mayMiss);
            while (!insert(head, parcel)) {
                if (nanos == 0) {
                    return false;
                }
                givers++;
                try {
                    nanos = gate.await(nanos);
                } catch (InterruptedException interrupt) {
                    Waits.throwUnlessOvertaken(interrupt, parcels.size() < capacity);
                } finally {
                    givers--;
                }
            }
            return true;
        }
    }

    final E pollAt(boolean head, long nanos) throws InterruptedException {
        boolean mayMiss = Waits.mayMissInterrupt();
        synchronized (gate) {
            Waits.checkInterrupt(mayMiss);
            for (long wait = nanosUntilTaking(); wait != 0; wait = nanosUntilTaking()) {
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
                } catch (InterruptedException interrupt) {
                    Waits.throwUnlessOvertaken(interrupt, nanosUntilReady() == 0);
                } finally {
                    takers--;
                }
            }
            return extract(head);
        }
    }

    final int drain(Collection<? super E> target, int most) {
        Checks.argument(Objects.requireNonNull(target) != this);
        if (target.getClass() != ArrayList.class) {
            return gate.<Integer>whileOwning(() -> drainOneByOne(target, Math.min(most, exactSize())));
        }
        // Adding to a plain list cannot block or fail, so it need not hold up other threads.
        List<E> drained = new ArrayList<>();
        synchronized (gate) {
            while (drained.size() < most && nanosUntilTaking() == 0) {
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

    final ParcelList<E> ends() {
        return (ParcelList<E>) parcels;
    }

    /** An element stays in the queue if the target refuses it. */
    private int drainOneByOne(Collection<? super E> target, int most) {
        for (int count = 0; count < most; count++) {
            E element;
            synchronized (gate) {
                if (nanosUntilReady() != 0) {
                    return count;
                }
                element = parcels.peek().open();
            }
            target.add(element);
            pollAt(true);
        }
        return Math.max(most, 0);
    }

    private boolean goesOneByOne() {
        return Vm.isObserved() && locking() == Locking.NONE;
    }

    /** What forEach and removeIf read from. */
    QueueCursor<E> bulkCursor() {
        return cursor(true, QueueCursor.Reading.IN_BATCHES);
    }

    private Collection<E> traversal() {
        return new Traversal<E>(this::streamCursor, this::size);
    }

    private int exactSize() {
        synchronized (gate) {
            awaitInsertionLock();
            return parcels.size();
        }
    }

    private void awaitInsertionLock() {
        if (gate.owner != null && locking() != Locking.TWO_LOCKS) {
            gate.awaitOwner();
        }
    }

    private long nanosUntilTaking() {
        gate.awaitOwner();
        return nanosUntilReady();
    }

    private boolean insert(boolean head, Parcel<E> parcel) {
        awaitInsertionLock();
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
        Parcel<E> parcel = head ? parcels.poll() : ends().pollAt(false);
        wake(givers);
        return parcel.open();
    }
}
