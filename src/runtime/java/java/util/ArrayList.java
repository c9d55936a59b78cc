package java.util;

import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.Predicate;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.Checks;
import jtvm.util.Lists;

/** A list in an array that grows. */
@Rules(calls = @Calls(to = "<init>", does = {Effect.WRITES, Effect.COMPARES}))
public class ArrayList<E> extends AbstractList<E>
        implements List<E>, RandomAccess, Cloneable, Serializable {
    private Object[] elements;
    private int size;

    public ArrayList() {
        elements = new Object[10];
    }

    public ArrayList(int capacity) {
        if (capacity < 0) {
            throw new IllegalArgumentException("Illegal Capacity: " + capacity);
        }
        elements = new Object[capacity];
    }

    public ArrayList(Collection<? extends E> source) {
        Object[] given = source.toArray();
        size = given.length;
        elements = new Object[size];
        System.arraycopy(given, 0, elements, 0, size);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean isEmpty() {
        return size == 0;
    }

    @Override
    public E get(int index) {
        if (index < 0 || index >= size) {
            throw outOfBounds(index);
        }
        return (E) elements[index];
    }

    @Override
    public E set(int index, E element) {
        if (index < 0 || index >= size) {
            throw outOfBounds(index);
        }
        Object old = elements[index];
        elements[index] = element;
        return (E) old;
    }

    @Override
    public boolean add(E element) {
        int end = size;
        modCount++;
        if (end == elements.length) {
            reserve(end + 1);
        }
        elements[end] = element;
        size = end + 1;
        return true;
    }

    @Override
    public void add(int index, E element) {
        openGap(index, 1);
        elements[index] = element;
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        return insert(size, other.toArray());
    }

    @Override
    public boolean addAll(int index, Collection<? extends E> other) {
        return insert(index, other.toArray());
    }

    @Override
    public E remove(int index) {
        if (index < 0 || index >= size) {
            throw outOfBounds(index);
        }
        Object old = elements[index];
        closeGap(index, index + 1);
        return (E) old;
    }

    @Override
    public boolean remove(Object element) {
        int index = Lists.indexOf(elements, size, element);
        if (index >= 0) {
            closeGap(index, index + 1);
        }
        return index >= 0;
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter);
        int expected = modCount;
        Object[] kept = new Object[size];
        int count = 0;
        for (int i = 0; i < kept.length && modCount == expected; i++) {
            if (!filter.test((E) elements[i])) {
                kept[count++] = elements[i];
            }
        }
        Checks.unchanged(modCount, expected);
        if (count == size) {
            return false;
        }
        elements = kept;
        size = count;
        modCount++;
        return true;
    }

    @Override
    protected void removeRange(int from, int to) {
        Objects.checkFromToIndex(from, to, size);
        closeGap(from, to);
    }

    @Override
    public void clear() {
        closeGap(0, size);
    }

    @Override
    public boolean contains(Object element) {
        return indexOf(element) >= 0;
    }

    @Override
    public int indexOf(Object element) {
        return Lists.indexOf(elements, size, element);
    }

    @Override
    public Object[] toArray() {
        return Arrays.copyOf(elements, size);
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        Objects.requireNonNull(action);
        int expected = modCount;
        for (int i = 0; i < size && modCount == expected; i++) {
            action.accept((E) elements[i]);
        }
        Checks.unchanged(modCount, expected);
    }

    @Override
    public void sort(Comparator<? super E> order) {
        int expected = modCount;
        Arrays.sort((E[]) elements, 0, size, order);
        Checks.unchanged(modCount, expected);
        modCount++;
    }

    public void ensureCapacity(int capacity) {
        reserve(capacity);
    }

    public void trimToSize() {
        modCount++;
        elements = Arrays.copyOf(elements, size);
    }

    @Override
    public Iterator<E> iterator() {
        return new Forward();
    }

    @Override
    public Object clone() {
        try {
            ArrayList<E> copy = (ArrayList<E>) super.clone();
            copy.elements = elements.clone();
            return copy;
        } catch (CloneNotSupportedException impossible) {
            throw new InternalError(impossible);
        }
    }

    private boolean insert(int index, Object[] added) {
        openGap(index, added.length);
        System.arraycopy(added, 0, elements, index, added.length);
        return added.length > 0;
    }

    private void openGap(int index, int length) {
        Checks.position(index, size);
        modCount++;
        reserve(size + length);
        System.arraycopy(elements, index, elements, index + length, size - index);
        size += length;
    }

    private void closeGap(int from, int to) {
        modCount++;
        int end = size;
        if (to < end) {
            System.arraycopy(elements, to, elements, from, end - to);
        }
        size = end - (to - from);
        for (int i = size; i < end; i++) {
            elements[i] = null;
        }
    }

    private void reserve(int capacity) {
        int length = elements.length;
        if (capacity > length) {
            elements = Arrays.copyOf(elements, Math.max(capacity, length + (length >> 1)));
        }
    }

    private IndexOutOfBoundsException outOfBounds(int index) {
        return new IndexOutOfBoundsException(
                "Index " + index + " out of bounds for length " + size);
    }

    /** The iterator of for-each loops, which reads the array directly. */
    private final class Forward implements Iterator<E> {
        private int next;
        private int removed;
        private int expected = modCount;

        @Override
        public boolean hasNext() {
            return next != size;
        }

        @Override
        public E next() {
            int index = next;
            if (modCount != expected || index >= size) {
                throw failure();
            }
            next = index + 1;
            return (E) elements[index];
        }

        @Override
        public void remove() {
            Checks.state(next != removed);
            Checks.unchanged(modCount, expected);
            ArrayList.this.remove(--next);
            removed = next;
            expected = modCount;
        }

        private RuntimeException failure() {
            return modCount != expected
                    ? new ConcurrentModificationException()
                    : new NoSuchElementException();
        }
    }
}
