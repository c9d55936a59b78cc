package java.util.concurrent;

import java.util.Collection;
import jtvm.lang.Vm;
import jtvm.sync.Waits;

/** A blocking deque, bounded or not. */
public class LinkedBlockingDeque<E> extends GatedDeque<E> implements BlockingDeque<E> {
    public LinkedBlockingDeque() {
        super(Integer.MAX_VALUE);
    }

    public LinkedBlockingDeque(int capacity) {
        super(capacity);
    }

    public LinkedBlockingDeque(Collection<? extends E> source) {
        this();
        addAll(source);
    }

    public void putFirst(E element) throws InterruptedException {
        offerAt(true, element, Vm.FOREVER);
    }

    public boolean offerFirst(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return offerAt(true, element, Waits.nanos(timeout, unit));
    }

    public E takeFirst() throws InterruptedException {
        return pollAt(true, Vm.FOREVER);
    }

    public E pollFirst(long timeout, TimeUnit unit) throws InterruptedException {
        return pollAt(true, Waits.nanos(timeout, unit));
    }

    public void putLast(E element) throws InterruptedException {
        offerAt(false, element, Vm.FOREVER);
    }

    public boolean offerLast(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return offerAt(false, element, Waits.nanos(timeout, unit));
    }

    public E takeLast() throws InterruptedException {
        return pollAt(false, Vm.FOREVER);
    }

    public E pollLast(long timeout, TimeUnit unit) throws InterruptedException {
        return pollAt(false, Waits.nanos(timeout, unit));
    }

    public void put(E element) throws InterruptedException {
        offerAt(false, element, Vm.FOREVER);
    }

    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return offerAt(false, element, Waits.nanos(timeout, unit));
    }

    public E take() throws InterruptedException {
        return pollAt(true, Vm.FOREVER);
    }

    public E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return pollAt(true, Waits.nanos(timeout, unit));
    }

    public int remainingCapacity() {
        return capacity - size();
    }

    public int drainTo(Collection<? super E> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    public int drainTo(Collection<? super E> target, int most) {
        return drain(target, most);
    }
}
