package java.util;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;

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
}
