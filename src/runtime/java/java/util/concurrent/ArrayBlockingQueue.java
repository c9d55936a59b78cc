package java.util.concurrent;

import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Predicate;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/** A bounded first-in, first-out blocking queue. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "<init>"))
@Concurrent
public class ArrayBlockingQueue<E> extends GatedBlockingQueue<E> {
    private boolean hasHadIterator;

    public ArrayBlockingQueue(int capacity) {
        super(new ParcelList<E>(), capacity);
    }

    public ArrayBlockingQueue(int capacity, boolean fair) {
        this(capacity);
    }

    public ArrayBlockingQueue(int capacity, boolean fair, Collection<? extends E> source) {
        this(capacity);
        for (E element : source) {
            Checks.argument(offer(element));
        }
    }

    @Override
    public Iterator<E> iterator() {
        return streamCursor();
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        forEachLocked(action);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        boolean mayHaveIterator;
        synchronized (gate) {
            mayHaveIterator = hasHadIterator;
        }
        // While an iterator is under way the JDK goes by one too, without holding its lock.
        if (mayHaveIterator && Vm.choose(2) == 1) {
            return cursor(true, QueueCursor.Reading.AHEAD_TO_KNOWN_END).removeByIterating(Objects.requireNonNull(filter));
        }
        return removeIfLocked(filter);
    }

    @Override
    final Iterator<E> streamCursor() {
        synchronized (gate) {
            hasHadIterator = true;
        }
        return cursor(true, QueueCursor.Reading.AHEAD_TO_KNOWN_END);
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }
}
