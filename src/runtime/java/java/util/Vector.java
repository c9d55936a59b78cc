package java.util;

import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import jtvm.util.Checks;
import jtvm.util.SynchronizedList;

/** A synchronized list in an array that grows. */
public class Vector<E> extends AbstractList<E>
        implements List<E>, RandomAccess, Cloneable, Serializable {
    protected Object[] elementData;
    protected int elementCount;
    protected int capacityIncrement;

    public Vector() {
        this(10);
    }

    public Vector(int capacity) {
        this(capacity, 0);
    }

    public Vector(int capacity, int increment) {
        if (capacity < 0) {
            throw new IllegalArgumentException("Illegal Capacity: " + capacity);
        }
        elementData = new Object[capacity];
        capacityIncrement = increment;
    }

    public Vector(Collection<? extends E> source) {
        this(0);
        addAll(source);
    }

    @Override
    public synchronized int size() {
        return elementCount;
    }

    public synchronized int capacity() {
        return elementData.length;
    }

    public synchronized void ensureCapacity(int capacity) {
        int length = elementData.length;
        if (capacity > length) {
            elementData =
                    Arrays.copyOf(
                            elementData,
                            Math.max(
                                    capacity,
                                    length + (capacityIncrement > 0 ? capacityIncrement : length)));
        }
    }

    public synchronized void trimToSize() {
        elementData = Arrays.copyOf(elementData, elementCount);
    }

    public synchronized void setSize(int size) {
        modCount++;
        ensureCapacity(size);
        for (int i = size; i < elementCount; i++) {
            elementData[i] = null;
        }
        elementCount = size;
    }

    @Override
    public synchronized E get(int index) {
        if (index >= elementCount) {
            throw new ArrayIndexOutOfBoundsException(index);
        }
        return (E) elementData[index];
    }

    public synchronized E elementAt(int index) {
        if (index >= elementCount) {
            throw new ArrayIndexOutOfBoundsException(index + " >= " + elementCount);
        }
        return (E) elementData[index];
    }

    public synchronized E firstElement() {
        Checks.more(elementCount > 0);
        return (E) elementData[0];
    }

    public synchronized E lastElement() {
        Checks.more(elementCount > 0);
        return (E) elementData[elementCount - 1];
    }

    @Override
    public synchronized E set(int index, E element) {
        E old = get(index);
        elementData[index] = element;
        return old;
    }

    public synchronized void setElementAt(E element, int index) {
        elementAt(index);
        elementData[index] = element;
    }

    @Override
    public synchronized boolean add(E element) {
        insert(elementCount, element);
        return true;
    }

    public synchronized void addElement(E element) {
        insert(elementCount, element);
    }

    @Override
    public void add(int index, E element) {
        insertElementAt(element, index);
    }

    public synchronized void insertElementAt(E element, int index) {
        insert(index, element);
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        Object[] added = other.toArray();
        synchronized (this) {
            for (Object element : added) {
                insert(elementCount, element);
            }
        }
        return added.length > 0;
    }

    @Override
    public synchronized E remove(int index) {
        E old = get(index);
        removeRange(index, index + 1);
        return old;
    }

    public synchronized void removeElementAt(int index) {
        elementAt(index);
        removeRange(index, index + 1);
    }

    @Override
    public boolean remove(Object element) {
        return removeElement(element);
    }

    public synchronized boolean removeElement(Object element) {
        int index = indexOf(element);
        if (index >= 0) {
            removeRange(index, index + 1);
        }
        return index >= 0;
    }

    @Override
    protected synchronized void removeRange(int from, int to) {
        System.arraycopy(elementData, to, elementData, from, elementCount - to);
        setSize(elementCount - (to - from));
    }

    @Override
    public void clear() {
        setSize(0);
    }

    public void removeAllElements() {
        setSize(0);
    }

    @Override
    public boolean contains(Object element) {
        return indexOf(element) >= 0;
    }

    @Override
    public int indexOf(Object element) {
        return indexOf(element, 0);
    }

    public synchronized int indexOf(Object element, int from) {
        for (int i = from; i < elementCount; i++) {
            if (Objects.equals(element, elementData[i])) {
                return i;
            }
        }
        return -1;
    }

    public synchronized int lastIndexOf(Object element, int from) {
        return subList(0, from + 1).lastIndexOf(element);
    }

    @Override
    public synchronized Object[] toArray() {
        return Arrays.copyOf(elementData, elementCount);
    }

    public synchronized void copyInto(Object[] target) {
        System.arraycopy(elementData, 0, target, 0, elementCount);
    }

    @Override
    public synchronized void sort(Comparator<? super E> order) {
        int expected = modCount;
        Arrays.sort((E[]) elementData, 0, elementCount, order);
        Checks.unchanged(modCount, expected);
        modCount++;
    }

    @Override
    public synchronized int lastIndexOf(Object element) {
        return super.lastIndexOf(element);
    }

    @Override
    public synchronized boolean containsAll(Collection<?> other) {
        return super.containsAll(other);
    }

    @Override
    public synchronized boolean addAll(int index, Collection<? extends E> other) {
        if (index < 0 || index > elementCount) {
            throw new ArrayIndexOutOfBoundsException(index);
        }
        return super.addAll(index, other);
    }

    @Override
    public synchronized boolean removeIf(Predicate<? super E> filter) {
        return super.removeIf(filter);
    }

    @Override
    public synchronized boolean equals(Object other) {
        return super.equals(other);
    }

    @Override
    public synchronized int hashCode() {
        return super.hashCode();
    }

    @Override
    public synchronized String toString() {
        return super.toString();
    }

    @Override
    public synchronized void forEach(Consumer<? super E> action) {
        int expected = modCount;
        super.forEach(action);
        Checks.unchanged(modCount, expected);
    }

    @Override
    public synchronized void replaceAll(UnaryOperator<E> operator) {
        super.replaceAll(operator);
    }

    @Override
    public synchronized List<E> subList(int from, int to) {
        return new SynchronizedList<>(super.subList(from, to), this);
    }

    @Override
    public synchronized Object clone() {
        return new Vector<>(this);
    }

    @Override
    public Iterator<E> iterator() {
        return listIterator(0);
    }

    @Override
    public synchronized ListIterator<E> listIterator(int index) {
        Checks.position(index, elementCount);
        return new LockedCursor(index);
    }

    public Enumeration<E> elements() {
        return new Enumeration<E>() {
            private int next;

            @Override
            public boolean hasMoreElements() {
                return next < size();
            }

            @Override
            public E nextElement() {
                synchronized (Vector.this) {
                    if (next >= elementCount) {
                        throw new NoSuchElementException("Vector Enumeration");
                    }
                    return (E) elementData[next++];
                }
            }
        };
    }

    private void insert(int index, Object element) {
        if (index > elementCount) {
            throw new ArrayIndexOutOfBoundsException(index + " > " + elementCount);
        }
        modCount++;
        ensureCapacity(elementCount + 1);
        if (index < elementCount) {
            System.arraycopy(elementData, index, elementData, index + 1, elementCount - index);
        }
        elementData[index] = element;
        elementCount++;
    }

    private final class LockedCursor extends Cursor {
        LockedCursor(int index) {
            super(index);
        }

        @Override
        public E next() {
            synchronized (Vector.this) {
                return super.next();
            }
        }

        @Override
        public E previous() {
            synchronized (Vector.this) {
                return super.previous();
            }
        }

        @Override
        public void remove() {
            synchronized (Vector.this) {
                super.remove();
            }
        }

        @Override
        public void set(E element) {
            synchronized (Vector.this) {
                super.set(element);
            }
        }

        @Override
        public void add(E element) {
            synchronized (Vector.this) {
                super.add(element);
            }
        }
    }
}
