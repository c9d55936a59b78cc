package java.util;

import jtvm.util.Lists;

/** A collection, given its iterator and size. */
public abstract class AbstractCollection<E> implements Collection<E> {
    protected AbstractCollection() {}

    @Override
    public abstract Iterator<E> iterator();

    @Override
    public abstract int size();

    @Override
    public boolean isEmpty() {
        return size() == 0;
    }

    @Override
    public boolean contains(Object element) {
        for (E candidate : this) {
            if (Objects.equals(element, candidate)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Object[] toArray() {
        // The size of a concurrent collection is only an estimate of what its iterator gives.
        Object[] elements = new Object[size()];
        int count = 0;
        for (E element : this) {
            if (count == elements.length) {
                elements = Arrays.copyOf(elements, count * 2 + 1);
            }
            elements[count++] = element;
        }
        return count == elements.length ? elements : Arrays.copyOf(elements, count);
    }

    @Override
    public <T> T[] toArray(T[] target) {
        return Lists.copyInto(toArray(), target);
    }

    @Override
    public boolean add(E element) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean remove(Object element) {
        return Lists.removeFirstMatch(iterator(), element);
    }

    @Override
    public boolean containsAll(Collection<?> other) {
        for (Object element : other) {
            if (!contains(element)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        boolean changed = false;
        for (E element : other) {
            changed |= add(element);
        }
        return changed;
    }

    @Override
    public boolean removeAll(Collection<?> other) {
        return removeIf(other::contains);
    }

    @Override
    public boolean retainAll(Collection<?> other) {
        Objects.requireNonNull(other);
        return removeIf(element -> !other.contains(element));
    }

    @Override
    public void clear() {
        for (Iterator<E> cursor = iterator(); cursor.hasNext(); ) {
            cursor.next();
            cursor.remove();
        }
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("[");
        String separator = "";
        for (E element : this) {
            text.append(separator).append(element == this ? "(this Collection)" : element);
            separator = ", ";
        }
        return text.append(']').toString();
    }
}
