package java.util.concurrent;

import java.util.Collection;
import java.util.Spliterator;
import java.util.Spliterators;
import jtvm.lang.Vm;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** A blocking deque, bounded or not. */
@Concurrent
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

    @Override
    public void putFirst(E element) throws InterruptedException {
        offerAt(true, element, Vm.FOREVER);
    }

    @Override
    public boolean offerFirst(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return offerAt(true, element, Waits.nanos(timeout, unit));
    }

    @Override
    public E takeFirst() throws InterruptedException {
        return pollAt(true, Vm.FOREVER);
    }

    @Override
    public E pollFirst(long timeout, TimeUnit unit) throws InterruptedException {
        return pollAt(true, Waits.nanos(timeout, unit));
    }

    @Override
    public void putLast(E element) throws InterruptedException {
        offerAt(false, element, Vm.FOREVER);
    }

    @Override
    public boolean offerLast(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return offerAt(false, element, Waits.nanos(timeout, unit));
    }

    @Override
    public E takeLast() throws InterruptedException {
        return pollAt(false, Vm.FOREVER);
    }

    @Override
    public E pollLast(long timeout, TimeUnit unit) throws InterruptedException {
        return pollAt(false, Waits.nanos(timeout, unit));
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

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }
}
