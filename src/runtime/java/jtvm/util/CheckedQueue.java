package jtvm.util;

import java.util.Queue;

/** A view of a queue that checks the class of what is put in. */
public final class CheckedQueue<E> extends CheckedCollection<E> implements Queue<E> {
    private final Queue<E> queue;

    public CheckedQueue(Queue<E> queue, Class<E> type) {
        super(queue, type);
        this.queue = queue;
    }

    @Override
    public boolean offer(E element) {
        return queue.offer(checked(element));
    }

    @Override
    public E poll() {
        return queue.poll();
    }

    @Override
    public E remove() {
        return queue.remove();
    }

    @Override
    public E peek() {
        return queue.peek();
    }

    @Override
    public E element() {
        return queue.element();
    }
}
