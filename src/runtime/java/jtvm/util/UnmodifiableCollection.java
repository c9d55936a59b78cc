package jtvm.util;

import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A view of a collection that refuses every change. */
public class UnmodifiableCollection<E> implements Collection<E>, Serializable {
    final Collection<? extends E> target;

    public UnmodifiableCollection(Collection<? extends E> target) {
        this.target = Objects.requireNonNull(target);
    }

    @Override
    public int size() {
        return target.size();
    }

    @Override
    public boolean isEmpty() {
        return target.isEmpty();
    }

    @Override
    public boolean contains(Object element) {
        return target.contains(element);
    }

    @Override
    public boolean containsAll(Collection<?> other) {
        return target.containsAll(other);
    }

    @Override
    public Object[] toArray() {
        return target.toArray();
    }

    @Override
    public <T> T[] toArray(T[] array) {
        return target.toArray(array);
    }

    @Override
    public String toString() {
        return target.toString();
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        target.forEach(action);
    }

    @Override
    public Iterator<E> iterator() {
        Iterator<? extends E> cursor = target.iterator();
        return new Iterator<E>() {
            @Override
            public boolean hasNext() {
                return cursor.hasNext();
            }

            @Override
            public E next() {
                return cursor.next();
            }

            @Override
            public void remove() {
                throw new UnsupportedOperationException();
            }
        };
    }

    @Override
    public boolean add(E element) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean remove(Object element) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean removeAll(Collection<?> other) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean retainAll(Collection<?> other) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void clear() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Spliterator<E> spliterator() {
        return (Spliterator<E>) target.spliterator();
    }
}
