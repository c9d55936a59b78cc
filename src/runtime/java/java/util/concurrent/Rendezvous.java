package java.util.concurrent;

import java.util.Collection;
import java.util.function.BooleanSupplier;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Line;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** Pairs threads that give an element with threads that take one. */
@Concurrent
final class Rendezvous<E> {
    private static final class Taker<E> {
        final Thread thread = Thread.currentThread();

        /** Null until it is served. */
        Parcel<E> parcel;
    }

    final Gate gate;
    private final boolean fair;

    /** What is on offer. A thread that waits to give is served by the removal of its parcel. */
    private final ParcelList<E> offers = new ParcelList<>();

    private final Line<Taker<E>> takers = new Line<>();

    Rendezvous(Object subject, boolean fair) {
        gate = new Gate(subject);
        gate.isPrompt = true;
        this.fair = fair;
    }

    /** Serves a waiting taker; if there is none, leaves the element for a later one if asked to. */
    boolean give(E element, boolean leave) {
        synchronized (gate) {
            Parcel<E> parcel = new Parcel<>(element);
            Taker<E> taker = fair ? takers.first() : takers.last();
            if (taker != null) {
                takers.remove(taker);
                taker.parcel = parcel;
                Vm.notifyThread(gate, taker.thread);
            } else if (leave) {
                offers.offer(parcel);
            }
            return taker != null;
        }
    }

    boolean giveWaiting(E element, long nanos) throws InterruptedException {
        synchronized (gate) {
            if (give(element, false)) {
                return true;
            }
            Parcel<E> parcel = new Parcel<>(element);
            offers.offer(parcel);
            try {
                return awaitPartner(() -> parcel.removed, nanos);
            } finally {
                offers.unlink(parcel);
            }
        }
    }

    E take() {
        synchronized (gate) {
            Parcel<E> parcel = offers.pollAt(fair);
            if (parcel != null) {
                gate.notifyAll();
            }
            return Parcel.openOrNull(parcel);
        }
    }

    E takeWaiting(long nanos) throws InterruptedException {
        synchronized (gate) {
            E element = take();
            if (element != null) {
                return element;
            }
            Taker<E> taker = new Taker<>();
            takers.add(taker);
            try {
                awaitPartner(() -> taker.parcel != null, nanos);
            } finally {
                if (taker.parcel == null) {
                    takers.remove(taker);
                }
            }
            return Parcel.openOrNull(taker.parcel);
        }
    }

    int drainTo(Collection<? super E> target, int most) {
        int count = 0;
        for (E element; count < most && (element = take()) != null; count++) {
            target.add(element);
        }
        return count;
    }

    int takerCount() {
        synchronized (gate) {
            return takers.toList().size();
        }
    }

    int offerCount() {
        synchronized (gate) {
            return offers.size();
        }
    }

    E peek() {
        synchronized (gate) {
            return Parcel.openOrNull(offers.peek());
        }
    }

    QueueCursor<E> cursor(QueueCursor.Reading reading) {
        return new QueueCursor<>(gate, offers, true, reading);
    }

    /** Returns false if the time ran out. */
    private boolean awaitPartner(BooleanSupplier isServed, long nanos) throws InterruptedException {
        if (nanos == 0) {
            Waits.checkInterrupt();
            return false;
        }
        try {
            if (Vm.isObserved() && Vm.isInterrupted(Thread.currentThread())) {
                // The caller's offer stands for a moment before it notices the interrupt.
                Vm.await(gate, 1, false);
            }
            while (!isServed.getAsBoolean() && nanos != 0) {
                nanos = gate.await(nanos);
            }
        } catch (InterruptedException interrupt) {
            if (!isServed.getAsBoolean()) {
                throw interrupt;
            }
            Vm.interrupt(Thread.currentThread());
        }
        return isServed.getAsBoolean();
    }
}
