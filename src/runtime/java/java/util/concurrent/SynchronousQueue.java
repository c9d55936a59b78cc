package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import jtvm.lang.Vm;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** A queue without room: each insertion waits for a removal. */
@Concurrent
public class SynchronousQueue<E> extends AbstractQueue<E>
        implements BlockingQueue<E>, Serializable {
    final Rendezvous<E> meeting;

    public SynchronousQueue() {
        this(false);
    }

    public SynchronousQueue(boolean fair) {
        meeting = new Rendezvous<>(this, fair);
    }

    @Override
    public void put(E element) throws InterruptedException {
        meeting.giveWaiting(element, Vm.FOREVER);
    }

    @Override
    public boolean offer(E element) {
        return meeting.give(element, false);
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return meeting.giveWaiting(element, Waits.nanos(timeout, unit));
    }

    @Override
    public E take() throws InterruptedException {
        return meeting.takeWaiting(Vm.FOREVER);
    }

    @Override
    public E poll() {
        return meeting.take();
    }

    @Override
    public E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return meeting.takeWaiting(Waits.nanos(timeout, unit));
    }

    @Override
    public int drainTo(Collection<? super E> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    @Override
    public int drainTo(Collection<? super E> target, int most) {
        return meeting.drainTo(target, most);
    }

    @Override
    public E peek() {
        return null;
    }

    @Override
    public int size() {
        return 0;
    }

    @Override
    public int remainingCapacity() {
        return 0;
    }

    @Override
    public void clear() {}

    @Override
    public Iterator<E> iterator() {
        return Collections.emptyIterator();
    }
}
