package java.util.concurrent;

import java.util.Collection;
import java.util.Queue;
import jtvm.lang.Vm;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** A gated queue with the methods of BlockingQueue. */
@Concurrent
abstract class GatedBlockingQueue<E> extends GatedQueue<E> implements BlockingQueue<E> {
    GatedBlockingQueue(Queue<Parcel<E>> parcels, int capacity) {
        super(parcels, capacity);
    }

    @Override
    public void put(E element) throws InterruptedException {
        offerAt(false, element, Vm.FOREVER);
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return offerAt(false, element, Waits.nanos(timeout, unit));
    }

    @Override
    public E take() throws InterruptedException {
        return pollAt(true, Vm.FOREVER);
    }

    @Override
    public E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return pollAt(true, Waits.nanos(timeout, unit));
    }

    @Override
    public int remainingCapacity() {
        return capacity - size();
    }

    @Override
    public int drainTo(Collection<? super E> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    @Override
    public int drainTo(Collection<? super E> target, int most) {
        return drain(target, most);
    }
}
