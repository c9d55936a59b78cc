package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import jtvm.lang.Vm;
import jtvm.sync.Waits;
import jtvm.util.SnapshotIterator;
import jtvm.vm.Concurrent;

/** A transfer queue that is never full. */
@Concurrent
public class LinkedTransferQueue<E> extends AbstractQueue<E>
        implements TransferQueue<E>, Serializable {
    private final Rendezvous<E> meeting = new Rendezvous<>(this, true);

    public LinkedTransferQueue() {}

    public LinkedTransferQueue(Collection<? extends E> source) {
        addAll(source);
    }

    @Override
    public void put(E element) {
        meeting.give(element, true);
    }

    @Override
    public boolean offer(E element) {
        put(element);
        return true;
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) {
        return offer(element);
    }

    @Override
    public void transfer(E element) throws InterruptedException {
        meeting.giveWaiting(element, Vm.FOREVER);
    }

    @Override
    public boolean tryTransfer(E element) {
        return meeting.give(element, false);
    }

    @Override
    public boolean tryTransfer(E element, long timeout, TimeUnit unit) throws InterruptedException {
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
    public boolean hasWaitingConsumer() {
        return meeting.takerCount() > 0;
    }

    @Override
    public int getWaitingConsumerCount() {
        return meeting.takerCount();
    }

    @Override
    public E peek() {
        return meeting.peek();
    }

    @Override
    public int size() {
        return meeting.giverCount();
    }

    @Override
    public int remainingCapacity() {
        return Integer.MAX_VALUE;
    }

    @Override
    public Iterator<E> iterator() {
        return new SnapshotIterator<E>(meeting.offered(), meeting::withdraw);
    }
}
