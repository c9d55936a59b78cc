package java.util;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.Checks;

/** A sorted set that finds the neighbours of a value. */
@Rules(calls = {
    @Calls(to = {"floor", "ceiling", "higher", "lower", "pollFirst", "pollLast"},
        does = {Effect.WRITES, Effect.COMPARES}),
    @Calls(to = "descendingIterator", does = {Effect.WRITES, Effect.VIEW}),
})
public interface NavigableSet<E> extends SortedSet<E> {
    E lower(E element);

    E floor(E element);

    E ceiling(E element);

    E higher(E element);

    E pollFirst();

    E pollLast();

    NavigableSet<E> descendingSet();

    Iterator<E> descendingIterator();

    NavigableSet<E> subSet(E from, boolean fromInclusive, E to, boolean toInclusive);

    NavigableSet<E> headSet(E to, boolean inclusive);

    NavigableSet<E> tailSet(E from, boolean inclusive);

    @Override
    default E removeFirst() {
        Checks.more(!isEmpty());
        return pollFirst();
    }

    @Override
    default E removeLast() {
        Checks.more(!isEmpty());
        return pollLast();
    }

    @Override
    default NavigableSet<E> reversed() {
        return descendingSet();
    }
}
