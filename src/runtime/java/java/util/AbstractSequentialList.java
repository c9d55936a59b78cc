package java.util;

import jtvm.util.Checks;

/** A list, given its list iterator and size. */
public abstract class AbstractSequentialList<E> extends AbstractList<E> {
    protected AbstractSequentialList() {}

    @Override
    public abstract ListIterator<E> listIterator(int index);

    @Override
    public Iterator<E> iterator() {
        return listIterator();
    }

    @Override
    public E get(int index) {
        return before(index).next();
    }

    @Override
    public E set(int index, E element) {
        ListIterator<E> cursor = before(index);
        E old = cursor.next();
        cursor.set(element);
        return old;
    }

    @Override
    public void add(int index, E element) {
        listIterator(index).add(element);
    }

    @Override
    public E remove(int index) {
        ListIterator<E> cursor = before(index);
        E old = cursor.next();
        cursor.remove();
        return old;
    }

    @Override
    public boolean addAll(int index, Collection<? extends E> other) {
        Object[] added = other.toArray();
        ListIterator<E> cursor = listIterator(index);
        for (Object element : added) {
            cursor.add((E) element);
        }
        return added.length > 0;
    }

    private ListIterator<E> before(int index) {
        if (index == size()) {
            throw Checks.badIndex(index, index);
        }
        return listIterator(index);
    }
}
