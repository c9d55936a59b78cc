package jtvm.util;

import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A view of a collection that refuses every change. */
public class UnmodifiableCollection<E> implements Collection<E>, Serializable {
    final Collection<? extends E> target;

    public UnmodifiableCollection(Collection<? extends E> target) {
        this.target = Objects.requireNonNull(target);
    }

    public int size() {
        return target.size();
    }

    public boolean isEmpty() {
        return target.isEmpty();
    }

    public boolean contains(Object element) {
        return target.contains(element);
    }

    public boolean containsAll(Collection<?> other) {
        return target.containsAll(other);
    }

    public Object[] toArray() {
        return target.toArray();
    }

    public <T> T[] toArray(T[] array) {
        return target.toArray(array);
    }

    public String toString() {
        return target.toString();
    }

    public void forEach(Consumer<? super E> action) {
        target.forEach(action);
    }

    public Iterator<E> iterator() {
        Iterator<? extends E> cursor = target.iterator();
        return new Iterator<E>() {
            public boolean hasNext() {
                return cursor.hasNext();
            }

            public E next() {
                return cursor.next();
            }

            public void remove() {
                throw new UnsupportedOperationException();
            }
        };
    }

    public boolean add(E element) {
        throw new UnsupportedOperationException();
    }

    public boolean remove(Object element) {
        throw new UnsupportedOperationException();
    }

    public boolean addAll(Collection<? extends E> other) {
        throw new UnsupportedOperationException();
    }

    public boolean removeAll(Collection<?> other) {
        throw new UnsupportedOperationException();
    }

    public boolean retainAll(Collection<?> other) {
        throw new UnsupportedOperationException();
    }

    public boolean removeIf(Predicate<? super E> filter) {
        throw new UnsupportedOperationException();
    }

    public void clear() {
        throw new UnsupportedOperationException();
    }
}
