package jtvm.util;

import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A view of a collection whose methods hold one monitor. */
public class SynchronizedCollection<E> implements Collection<E>, Serializable {
    final Collection<E> target;
    final Object monitor;

    /** A null monitor stands for the view itself. */
    public SynchronizedCollection(Collection<E> target, Object monitor) {
        this.target = Objects.requireNonNull(target);
        this.monitor = monitor == null ? this : monitor;
    }

    @Override
    public int size() {
        synchronized (monitor) {
            return target.size();
        }
    }

    @Override
    public boolean isEmpty() {
        synchronized (monitor) {
            return target.isEmpty();
        }
    }

    @Override
    public boolean contains(Object element) {
        synchronized (monitor) {
            return target.contains(element);
        }
    }

    @Override
    public boolean containsAll(Collection<?> other) {
        synchronized (monitor) {
            return target.containsAll(other);
        }
    }

    @Override
    public Object[] toArray() {
        synchronized (monitor) {
            return target.toArray();
        }
    }

    @Override
    public <T> T[] toArray(T[] array) {
        synchronized (monitor) {
            return target.toArray(array);
        }
    }

    @Override
    public String toString() {
        synchronized (monitor) {
            return target.toString();
        }
    }

    @Override
    public boolean add(E element) {
        synchronized (monitor) {
            return target.add(element);
        }
    }

    @Override
    public boolean remove(Object element) {
        synchronized (monitor) {
            return target.remove(element);
        }
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        synchronized (monitor) {
            return target.addAll(other);
        }
    }

    @Override
    public boolean removeAll(Collection<?> other) {
        synchronized (monitor) {
            return target.removeAll(other);
        }
    }

    @Override
    public boolean retainAll(Collection<?> other) {
        synchronized (monitor) {
            return target.retainAll(other);
        }
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        synchronized (monitor) {
            return target.removeIf(filter);
        }
    }

    @Override
    public void clear() {
        synchronized (monitor) {
            target.clear();
        }
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        synchronized (monitor) {
            target.forEach(action);
        }
    }

    // As the API says, whoever iterates must hold the monitor.
    @Override
    public Iterator<E> iterator() {
        return target.iterator();
    }

    @Override
    public Stream<E> stream() {
        return target.stream();
    }

    @Override
    public Spliterator<E> spliterator() {
        return target.spliterator();
    }
}
