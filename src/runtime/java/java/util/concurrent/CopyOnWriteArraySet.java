package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import jtvm.vm.Concurrent;

/** A thread-safe set in a copy-on-write list. */
@Concurrent
public class CopyOnWriteArraySet<E> extends AbstractSet<E> implements Serializable {
    private final CopyOnWriteArrayList<E> list = new CopyOnWriteArrayList<>();

    public CopyOnWriteArraySet() {}

    public CopyOnWriteArraySet(Collection<? extends E> source) {
        list.addAllAbsent(source);
    }

    @Override
    public int size() {
        return list.size();
    }

    @Override
    public Iterator<E> iterator() {
        return list.iterator();
    }

    @Override
    public boolean remove(Object element) {
        return list.remove(element);
    }

    @Override
    public boolean removeAll(Collection<?> other) {
        return list.removeAll(other);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return list.removeIf(filter);
    }

    @Override
    public boolean add(E element) {
        return list.addIfAbsent(element);
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        return list.addAllAbsent(other) > 0;
    }

    @Override
    public void clear() {
        list.clear();
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(toArray(), Spliterator.DISTINCT | Spliterator.IMMUTABLE);
    }
}
