package java.util;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.IteratorSpliterator;

/** A set that iterates in the order of its elements. */
@Rules(calls = @Calls(to = {"first", "last"}, does = {Effect.WRITES, Effect.COMPARES}))
public interface SortedSet<E> extends Set<E> {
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
}
