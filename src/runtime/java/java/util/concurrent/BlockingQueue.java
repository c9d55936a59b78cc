package java.util.concurrent;

import java.util.Collection;
import java.util.Queue;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A queue whose users can wait for an element or for room. */
@Rules(is = Trait.THREAD_SAFE, calls = {
    @Calls(to = {"put", "take"}, does = Effect.BLOCKS),
    @Calls(to = {"add", "offer", "poll", "peek", "size", "isEmpty", "clear", "remainingCapacity"}),
})
public interface BlockingQueue<E> extends Queue<E> {
    void put(E element) throws InterruptedException;

    boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException;

    E take() throws InterruptedException;

    E poll(long timeout, TimeUnit unit) throws InterruptedException;

    int remainingCapacity();

    int drainTo(Collection<? super E> target);

    int drainTo(Collection<? super E> target, int most);
}
