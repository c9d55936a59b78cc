package jtvm.util;

import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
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

    public int size() {
        synchronized (monitor) {
            return target.size();
        }
    }

    public boolean isEmpty() {
        synchronized (monitor) {
            return target.isEmpty();
        }
    }

    public boolean contains(Object element) {
        synchronized (monitor) {
            return target.contains(element);
        }
    }

    public boolean containsAll(Collection<?> other) {
        synchronized (monitor) {
            return target.containsAll(other);
        }
    }

    public Object[] toArray() {
        synchronized (monitor) {
            return target.toArray();
        }
    }

    public <T> T[] toArray(T[] array) {
        synchronized (monitor) {
            return target.toArray(array);
        }
    }

    public String toString() {
        synchronized (monitor) {
            return target.toString();
        }
    }

    public boolean add(E element) {
        synchronized (monitor) {
            return target.add(element);
        }
    }

    public boolean remove(Object element) {
        synchronized (monitor) {
            return target.remove(element);
        }
    }

    public boolean addAll(Collection<? extends E> other) {
        synchronized (monitor) {
            return target.addAll(other);
        }
    }

    public boolean removeAll(Collection<?> other) {
        synchronized (monitor) {
            return target.removeAll(other);
        }
    }

    public boolean retainAll(Collection<?> other) {
        synchronized (monitor) {
            return target.retainAll(other);
        }
    }

    public boolean removeIf(Predicate<? super E> filter) {
        synchronized (monitor) {
            return target.removeIf(filter);
        }
    }

    public void clear() {
        synchronized (monitor) {
            target.clear();
        }
    }

    public void forEach(Consumer<? super E> action) {
        synchronized (monitor) {
            target.forEach(action);
        }
    }

    // As the API says, whoever iterates must hold the monitor.
    public Iterator<E> iterator() {
        return target.iterator();
    }

    public Stream<E> stream() {
        return target.stream();
    }
}
