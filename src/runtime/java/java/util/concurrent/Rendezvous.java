package java.util.concurrent;

import java.util.Collection;
import java.util.LinkedList;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** Pairs threads that give an element with threads that take one. */
@Concurrent
final class Rendezvous<E> {
    /** A waiting thread, or an element that was left without waiting. */
    private static final class Party<E> {
        Parcel<E> parcel;
        boolean served;
    }

    final Gate gate;
    private final boolean fair;
    private final LinkedList<Party<E>> givers = new LinkedList<>();
    private final LinkedList<Party<E>> takers = new LinkedList<>();

    Rendezvous(Object subject, boolean fair) {
        gate = new Gate(subject);
        this.fair = fair;
    }

    /** Serves a waiting taker; if there is none, leaves the element for a later one if asked to. */
    boolean give(E element, boolean leave) {
        synchronized (gate) {
            Parcel<E> parcel = new Parcel<>(element);
            Party<E> taker = serve(takers);
            if (taker != null) {
                taker.parcel = parcel;
            } else if (leave) {
                enlist(givers, parcel);
            }
            return taker != null;
        }
    }

    boolean giveWaiting(E element, long nanos) throws InterruptedException {
        synchronized (gate) {
            return give(element, false)
                    || awaitPartner(givers, new Parcel<>(element), nanos) != null;
        }
    }

    E take() {
        synchronized (gate) {
            Party<E> giver = serve(givers);
            return giver == null ? null : giver.parcel.open();
        }
    }

    E takeWaiting(long nanos) throws InterruptedException {
        synchronized (gate) {
            E element = take();
            return element != null ? element : Parcel.openOrNull(awaitPartner(takers, null, nanos));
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
            return takers.size();
        }
    }

    int giverCount() {
        synchronized (gate) {
            return givers.size();
        }
    }

    E peek() {
        synchronized (gate) {
            return givers.isEmpty() ? null : givers.peek().parcel.open();
        }
    }

    Object[] offered() {
        synchronized (gate) {
            return givers.stream().map(giver -> giver.parcel.open()).toArray();
        }
    }

    void withdraw(E element) {
        synchronized (gate) {
            for (Party<E> giver : givers) {
                if (giver.parcel.open() == element) {
                    givers.remove(giver);
                    giver.served = true;
                    gate.notifyAll();
                    return;
                }
            }
        }
    }

    private Party<E> serve(LinkedList<Party<E>> line) {
        Party<E> party = fair ? line.pollFirst() : line.pollLast();
        if (party != null) {
            party.served = true;
            gate.notifyAll();
        }
        return party;
    }

    private Party<E> enlist(LinkedList<Party<E>> line, Parcel<E> parcel) {
        Party<E> party = new Party<>();
        party.parcel = parcel;
        line.add(party);
        return party;
    }

    /** Returns the parcel that changed hands, or null if the time ran out. */
    private Parcel<E> awaitPartner(LinkedList<Party<E>> line, Parcel<E> parcel, long nanos)
            throws InterruptedException {
        Waits.checkInterrupt();
        Party<E> party = enlist(line, parcel);
        try {
            while (!party.served && nanos != 0) {
                nanos = gate.await(nanos);
            }
        } catch (InterruptedException interrupt) {
            if (!party.served) {
                throw interrupt;
            }
            Thread.currentThread().interrupt();
        } finally {
            if (!party.served) {
                line.remove(party);
            }
        }
        return party.served ? party.parcel : null;
    }
}
