package java.util.concurrent;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import jtvm.sync.Gate;
import jtvm.sync.Line;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** Goes through a queue while it changes. How far it reads ahead decides which changes it sees. */
@Concurrent
final class QueueCursor<E> implements Iterator<E> {
    enum Reading {
        /** Fetches each element when it is needed. */
        LATE(1, false, false),
        /** The same, but it has noticed by then whether that one is the last. */
        LATE_TO_KNOWN_END(1, false, true),
        /** Fetches many elements in one step. */
        IN_BATCHES(64, false, true),
        /** Fetches the next element before it returns one. */
        AHEAD(1, true, false),
        /** The same, and it notices whether that one is the last. */
        AHEAD_TO_KNOWN_END(1, true, true);

        final int batch;
        final boolean isEarly;
        final boolean noticesEnd;

        Reading(int batch, boolean isEarly, boolean noticesEnd) {
            this.batch = batch;
            this.isEarly = isEarly;
            this.noticesEnd = noticesEnd;
        }
    }

    private final Gate gate;
    private final ParcelList<E> parcels;
    private final boolean forwards;
    private final Reading reading;
    /** The next parcel, or null if it has yet to be fetched, and those that were fetched with it. */
    private Parcel<E> ahead;

    private final Line<Parcel<E>> further;
    private Parcel<E> lastFetched;
    private boolean ended;
    private Parcel<E> current;

    QueueCursor(Gate gate, ParcelList<E> parcels, boolean forwards, Reading reading) {
        this.gate = gate;
        this.parcels = parcels;
        this.forwards = forwards;
        this.reading = reading;
        further = reading.batch > 1 ? new Line<>() : null;
        if (reading.isEarly) {
            fetch();
        }
    }

    @Override
    public boolean hasNext() {
        if (ahead == null) {
            fetch();
        }
        return ahead != null;
    }

    @Override
    public E next() {
        if (ahead == null) {
            Checks.more(hasNext());
        }
        current = ahead;
        ahead = null;
        if (reading.isEarly) {
            fetch();
        }
        return current.open();
    }

    @Override
    public void remove() {
        Checks.state(current != null);
        Line<Parcel<E>> doomed = new Line<>();
        doomed.add(current);
        current = null;
        removeAll(doomed);
    }

    int count() {
        int count = 0;
        for (; hasNext(); count++) {
            ahead = null;
        }
        return count;
    }

    Object[] toArray() {
        List<E> elements = new ArrayList<>();
        forEachRemaining(elements::add);
        return elements.toArray();
    }

    /** Returns whether this thread was the one to remove any. Those of one batch go together, once all are tested. */
    boolean removeThose(Predicate<? super E> test, boolean all) {
        boolean changed = false;
        Line<Parcel<E>> doomed = new Line<>();
        while ((all || !changed) && hasNext()) {
            E element = next();
            if (!hasLeftBatch() && test.test(element)) {
                doomed.add(current);
            }
            if (!doomed.isEmpty() && (further == null || further.isEmpty())) {
                changed |= removeAll(doomed);
            }
        }
        return changed;
    }

    /** Returns whether any passed the test, even if another thread removed it first. */
    boolean removeByIterating(Predicate<? super E> test) {
        boolean hasMatched = false;
        while (hasNext()) {
            if (test.test(next())) {
                remove();
                hasMatched = true;
            }
        }
        return hasMatched;
    }

    /** Whether the current parcel has been removed since its batch was fetched. */
    private boolean hasLeftBatch() {
        if (further == null) {
            return false;
        }
        synchronized (gate) {
            return current.removed;
        }
    }

    /** Empties the line, and returns whether any of its parcels was still in the queue. */
    private boolean removeAll(Line<Parcel<E>> doomed) {
        synchronized (gate) {
            gate.awaitOwner();
            gate.notifyAll();
            boolean changed = false;
            for (Parcel<E> parcel : doomed.toList()) {
                changed |= parcels.unlink(parcel);
            }
            doomed.clear();
            return changed;
        }
    }

    private void fetch() {
        if (further != null && !further.isEmpty()) {
            ahead = further.first();
            further.remove(ahead);
            return;
        }
        if (ended) {
            return;
        }
        synchronized (gate) {
            if (gate.owner != null) {
                gate.awaitOwner();
            }
            ahead = step();
            for (int i = 1; i < reading.batch && !ended; i++) {
                further.add(step());
            }
        }
        if (reading == Reading.LATE_TO_KNOWN_END && ended && ahead != null) {
            dropLastIfRemoved();
        }
    }

    /** The JDK sees that a node is the last before it reads its element, which may be gone by then. */
    private void dropLastIfRemoved() {
        synchronized (gate) {
            if (ahead.removed) {
                ahead = null;
            }
        }
    }

    private Parcel<E> step() {
        Parcel<E> parcel = lastFetched == null ? parcels.peekAt(forwards) : parcels.after(lastFetched, forwards);
        ended = parcel == null || reading.noticesEnd && parcel == parcels.peekAt(!forwards);
        lastFetched = parcel;
        return parcel;
    }
}
