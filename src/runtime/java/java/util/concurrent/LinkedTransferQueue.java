package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import jtvm.lang.Vm;
import jtvm.sync.Waits;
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
        return meeting.giveWaiting(element, nanos(timeout, unit));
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
        return meeting.takeWaiting(nanos(timeout, unit));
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
        return Vm.isObserved() ? meeting.cursor(QueueCursor.Reading.LATE).count() : meeting.offerCount();
    }

    @Override
    public boolean isEmpty() {
        return meeting.offerCount() == 0;
    }

    @Override
    public boolean contains(Object element) {
        return element != null && traversal().contains(element);
    }

    @Override
    public boolean remove(Object element) {
        return element != null && meeting.cursor(QueueCursor.Reading.LATE).removeThose(element::equals, false);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return bulkCursor().removeThose(Objects.requireNonNull(filter), true);
    }

    @Override
    public void clear() {
        removeIf(element -> true);
    }

    @Override
    public Object[] toArray() {
        return meeting.cursor(QueueCursor.Reading.LATE).toArray();
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        traversal().forEach(action);
    }

    @Override
    public Stream<E> stream() {
        return traversal().stream();
    }

    @Override
    public String toString() {
        return Arrays.toString(toArray());
    }

    @Override
    public int remainingCapacity() {
        return Integer.MAX_VALUE;
    }

    @Override
    public Iterator<E> iterator() {
        return meeting.cursor(QueueCursor.Reading.AHEAD);
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    private Collection<E> traversal() {
        return new Traversal<E>(() -> bulkCursor(), this::size);
    }

    private QueueCursor<E> bulkCursor() {
        return meeting.cursor(QueueCursor.Reading.LATE_TO_KNOWN_END);
    }

    private static long nanos(long timeout, TimeUnit unit) {
        Vm.assume("a timed wait of a LinkedTransferQueue ends on time, where JDK 17's can spin for ever");
        return Waits.nanos(timeout, unit);
    }
}
