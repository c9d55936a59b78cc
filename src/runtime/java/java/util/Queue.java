package java.util;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;

/** A collection that hands out its elements from a head. */
@Rules(calls = {
    @Calls(to = {"peek", "element"}, does = Effect.READS),
    @Calls(to = {"offer", "poll"}, does = {Effect.WRITES, Effect.COMPARES}),
})
public interface Queue<E> extends Collection<E> {
    boolean offer(E element);

    E remove();

    E poll();

    E element();

    E peek();
}
