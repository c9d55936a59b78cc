package java.util;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.ReversedDeque;

/** A queue with two ends. */
@Rules(calls = {
    @Calls(to = {"peekFirst", "peekLast", "getFirst", "getLast"}, does = Effect.READS),
    @Calls(to = {"add", "addFirst", "addLast", "offer", "offerFirst", "offerLast", "push", "poll", "pollFirst",
        "pollLast", "pop", "removeFirst", "removeLast"},
        does = Effect.WRITES),
    @Calls(to = "descendingIterator", does = {Effect.WRITES, Effect.VIEW}),
})
public interface Deque<E> extends Queue<E>, SequencedCollection<E> {
    void addFirst(E element);

    boolean offerFirst(E element);

    E removeFirst();

    E pollFirst();

    E getFirst();

    E peekFirst();

    boolean removeFirstOccurrence(Object element);

    void addLast(E element);

    boolean offerLast(E element);

    E removeLast();

    E pollLast();

    E getLast();

    E peekLast();

    boolean removeLastOccurrence(Object element);

    void push(E element);

    E pop();

    Iterator<E> descendingIterator();

    @Override
    default Deque<E> reversed() {
        return new ReversedDeque<>(this);
    }
}
