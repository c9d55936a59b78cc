package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import jtvm.lang.Vm;
import jtvm.sync.Waits;
import jtvm.util.SnapshotIterator;

/** An unbounded queue whose producers can wait for a consumer. */
public class LinkedTransferQueue<E> extends AbstractQueue<E>
        implements TransferQueue<E>, Serializable {
    private final Rendezvous<E> meeting = new Rendezvous<>(this, true);

    public LinkedTransferQueue() {}

    public LinkedTransferQueue(Collection<? extends E> source) {
        addAll(source);
    }

    public void put(E element) {
        meeting.give(element, true);
    }

    public boolean offer(E element) {
        put(element);
        return true;
    }

    public boolean offer(E element, long timeout, TimeUnit unit) {
        return offer(element);
    }

    public void transfer(E element) throws InterruptedException {
        meeting.giveWaiting(element, Vm.FOREVER);
    }

    public boolean tryTransfer(E element) {
        return meeting.give(element, false);
    }

    public boolean tryTransfer(E element, long timeout, TimeUnit unit) throws InterruptedException {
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

    public boolean hasWaitingConsumer() {
        return meeting.takerCount() > 0;
    }

    public int getWaitingConsumerCount() {
        return meeting.takerCount();
    }

    public E peek() {
        return meeting.peek();
    }

    public int size() {
        return meeting.giverCount();
    }

    public int remainingCapacity() {
        return Integer.MAX_VALUE;
    }

    public Iterator<E> iterator() {
        return new SnapshotIterator<E>(meeting.offered(), meeting::withdraw);
    }
}
