package java.util;

import java.io.Serializable;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.Checks;
import jtvm.util.IteratorSpliterator;
import jtvm.util.Lists;

/** A list and deque of doubly linked nodes. */
@Rules(calls = @Calls(to = "<init>", does = {Effect.WRITES, Effect.COMPARES}))
public class LinkedList<E> extends AbstractSequentialList<E>
        implements List<E>, Deque<E>, Cloneable, Serializable {
    /** Closes the ring of nodes, and holds no element. */
    private final Link<E> anchor = new Link<>(null);

    private int size;

    public LinkedList() {
        anchor.next = anchor;
        anchor.previous = anchor;
    }

    public LinkedList(Collection<? extends E> source) {
        this();
        addAll(source);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public E get(int index) {
        if (index < 0 || index >= size) {
            throw Checks.badIndex(index, size);
        }
        return linkAt(index).element;
    }

    @Override
    public boolean add(E element) {
        insertBefore(anchor, element);
        return true;
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        return addAll(size, other);
    }

    @Override
    public void addFirst(E element) {
        insertBefore(anchor.next, element);
    }

    @Override
    public void addLast(E element) {
        insertBefore(anchor, element);
    }

    @Override
    public boolean offerFirst(E element) {
        addFirst(element);
        return true;
    }

    @Override
    public E removeFirst() {
        Checks.more(size > 0);
        return unlink(anchor.next);
    }

    @Override
    public E pollFirst() {
        return size == 0 ? null : unlink(anchor.next);
    }

    @Override
    public E getFirst() {
        Checks.more(size > 0);
        return anchor.next.element;
    }

    @Override
    public E peekFirst() {
        return anchor.next.element;
    }

    @Override
    public boolean removeFirstOccurrence(Object element) {
        return Lists.removeFirstMatch(iterator(), element);
    }

    @Override
    public boolean offerLast(E element) {
        addLast(element);
        return true;
    }

    @Override
    public E removeLast() {
        Checks.more(size > 0);
        return unlink(anchor.previous);
    }

    @Override
    public E pollLast() {
        return size == 0 ? null : unlink(anchor.previous);
    }

    @Override
    public E getLast() {
        Checks.more(size > 0);
        return anchor.previous.element;
    }

    @Override
    public E peekLast() {
        return anchor.previous.element;
    }

    @Override
    public boolean removeLastOccurrence(Object element) {
        return Lists.removeFirstMatch(descendingIterator(), element);
    }

    @Override
    public boolean offer(E element) {
        return add(element);
    }

    @Override
    public E remove() {
        return removeFirst();
    }

    @Override
    public E poll() {
        return pollFirst();
    }

    @Override
    public E element() {
        return getFirst();
    }

    @Override
    public E peek() {
        return peekFirst();
    }

    @Override
    public void push(E element) {
        addFirst(element);
    }

    @Override
    public E pop() {
        return removeFirst();
    }

    @Override
    public void clear() {
        anchor.next = anchor;
        anchor.previous = anchor;
        size = 0;
        modCount++;
    }

    @Override
    public ListIterator<E> listIterator(int index) {
        Checks.position(index, size);
        return new LinkCursor(index);
    }

    @Override
    public Iterator<E> descendingIterator() {
        return Lists.backwards(listIterator(size));
    }

    @Override
    public Object clone() {
        return new LinkedList<>(this);
    }

    @Override
    public Spliterator<E> spliterator() {
        return new IteratorSpliterator<>(this, Spliterator.ORDERED | Spliterator.SIZED | Spliterator.SUBSIZED, null)
                .failFast(() -> modCount);
    }

    @Override
    public LinkedList<E> reversed() {
        return new ReversedLinkedList<>(this);
    }

    private Link<E> linkAt(int index) {
        Link<E> link = anchor;
        if (index < size / 2) {
            for (int i = 0; i <= index; i++) {
                link = link.next;
            }
        } else {
            for (int i = size; i > index; i--) {
                link = link.previous;
            }
        }
        return link;
    }

    private void insertBefore(Link<E> successor, E element) {
        Link<E> link = new Link<>(element);
        link.next = successor;
        link.previous = successor.previous;
        link.previous.next = link;
        successor.previous = link;
        size++;
        modCount++;
    }

    private E unlink(Link<E> link) {
        link.previous.next = link.next;
        link.next.previous = link.previous;
        size--;
        modCount++;
        return link.element;
    }

    private static final class Link<E> {
        E element;
        Link<E> previous;
        Link<E> next;

        Link(E element) {
            this.element = element;
        }
    }

    private final class LinkCursor implements ListIterator<E> {
        private Link<E> ahead;
        private Link<E> current;
        private int index;
        private int expected = modCount;

        LinkCursor(int index) {
            this.index = index;
            ahead = linkAt(index);
        }

        @Override
        public boolean hasNext() {
            return index < size;
        }

        @Override
        public boolean hasPrevious() {
            return index > 0;
        }

        @Override
        public int nextIndex() {
            return index;
        }

        @Override
        public int previousIndex() {
            return index - 1;
        }

        @Override
        public E next() {
            Checks.unchanged(modCount, expected);
            Checks.more(hasNext());
            current = ahead;
            ahead = ahead.next;
            index++;
            return current.element;
        }

        @Override
        public E previous() {
            Checks.unchanged(modCount, expected);
            Checks.more(hasPrevious());
            ahead = ahead.previous;
            current = ahead;
            index--;
            return current.element;
        }

        @Override
        public void remove() {
            Checks.unchanged(modCount, expected);
            Checks.state(current != null);
            if (current == ahead) {
                ahead = ahead.next;
            } else {
                index--;
            }
            unlink(current);
            current = null;
            expected = modCount;
        }

        @Override
        public void set(E element) {
            Checks.state(current != null);
            Checks.unchanged(modCount, expected);
            current.element = element;
        }

        @Override
        public void add(E element) {
            Checks.unchanged(modCount, expected);
            insertBefore(ahead, element);
            index++;
            current = null;
            expected = modCount;
        }
    }
}
