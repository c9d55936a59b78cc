package java.util.concurrent;

import java.util.Collection;
import java.util.Iterator;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** Holds each element back until it is due. It is never full. */
@Concurrent
public class DelayQueue<E extends Delayed> extends GatedBlockingQueue<E> {
    public DelayQueue() {
        super(
                new PriorityQueue<Parcel<E>>((a, b) -> a.open().compareTo(b.open())),
                Integer.MAX_VALUE);
    }

    public DelayQueue(Collection<? extends E> source) {
        this();
        addAll(source);
    }

    // These are declared again because their erased signatures have Delayed in place of Object.
    @Override
    public boolean add(E element) {
        return offer(element);
    }

    @Override
    public boolean offer(E element) {
        return super.offer(element);
    }

    @Override
    public void put(E element) {
        offer(element);
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) {
        return offer(element);
    }

    @Override
    public E remove() {
        return super.remove();
    }

    @Override
    public E poll() {
        return super.poll();
    }

    @Override
    public E peek() {
        return super.peek();
    }

    @Override
    public E take() throws InterruptedException {
        return super.take();
    }

    @Override
    public E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return super.poll(timeout, unit);
    }

    @Override
    public int remainingCapacity() {
        return Integer.MAX_VALUE;
    }

    @Override
    public Iterator<E> iterator() {
        return snapshot();
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        snapshot().forEachRemaining(action);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return removeFromSnapshot(filter);
    }

    @Override
    final Iterator<E> streamCursor() {
        return snapshot();
    }

    @Override
    long nanosUntilReady() {
        return parcels.isEmpty()
                ? Vm.FOREVER
                : Math.max(0, parcels.peek().open().getDelay(TimeUnit.NANOSECONDS));
    }

    /** Every waiter has to set its alarm by the new head. */
    @Override
    void wake(int waiters) {
        if (waiters > 0) {
            gate.notifyAll();
        }
    }
}
