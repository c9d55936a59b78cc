package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import jtvm.lang.Vm;
import jtvm.sync.Waits;

/** A queue without room: each insertion waits for a removal. */
public class SynchronousQueue<E> extends AbstractQueue<E>
        implements BlockingQueue<E>, Serializable {
    private final Rendezvous<E> meeting;

    public SynchronousQueue() {
        this(false);
    }

    public SynchronousQueue(boolean fair) {
        meeting = new Rendezvous<>(this, fair);
    }

    public void put(E element) throws InterruptedException {
        meeting.giveWaiting(element, Vm.FOREVER);
    }

    public boolean offer(E element) {
        return meeting.give(element, false);
    }

    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return meeting.giveWaiting(element, Waits.nanos(timeout, unit));
    }

    public E take() throws InterruptedException {
        return meeting.takeWaiting(Vm.FOREVER);
    }

    public E poll() {
        return meeting.take();
    }

    public E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return meeting.takeWaiting(Waits.nanos(timeout, unit));
    }

    public int drainTo(Collection<? super E> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    public int drainTo(Collection<? super E> target, int most) {
        return meeting.drainTo(target, most);
    }

    public E peek() {
        return null;
    }

    public int size() {
        return 0;
    }

    public int remainingCapacity() {
        return 0;
    }

    public void clear() {}

    public Iterator<E> iterator() {
        return Collections.emptyIterator();
    }
}
