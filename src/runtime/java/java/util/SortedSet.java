package java.util;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.IteratorSpliterator;
import jtvm.util.ReversedSortedSet;

/** A set that iterates in the order of its elements. */
@Rules(calls = @Calls(to = {"first", "last"}, does = {Effect.WRITES, Effect.COMPARES}))
public interface SortedSet<E> extends Set<E>, SequencedSet<E> {
    Comparator<? super E> comparator();

    SortedSet<E> subSet(E from, E to);

    SortedSet<E> headSet(E to);

    SortedSet<E> tailSet(E from);

    E first();

    E last();

    @Override
    default Spliterator<E> spliterator() {
        return new IteratorSpliterator<>(this,
                Spliterator.DISTINCT | Spliterator.SORTED | Spliterator.ORDERED | Spliterator.SIZED
                        | Spliterator.SUBSIZED,
                comparator());
    }

    @Override
    default E getFirst() {
        return first();
    }

    @Override
    default E getLast() {
        return last();
    }

    @Override
    default E removeFirst() {
        E element = first();
        remove(element);
        return element;
    }

    @Override
    default E removeLast() {
        E element = last();
        remove(element);
        return element;
    }

    @Override
    default SortedSet<E> reversed() {
        return new ReversedSortedSet<>(this);
    }
}
