package jtvm.util;

import java.io.Serializable;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Predicate;

/** A view of a collection that checks the class of what is put in. */
public class CheckedCollection<E> extends AbstractCollection<E> implements Serializable {
    final Collection<E> target;
    final Class<E> type;

    public CheckedCollection(Collection<E> target, Class<E> type) {
        this.target = Objects.requireNonNull(target);
        this.type = Objects.requireNonNull(type);
    }

    static <T> T check(Object value, Class<T> type, String role) {
        if (value != null && !type.isInstance(value)) {
            throw new ClassCastException("Attempt to insert " + value.getClass() + " " + role + " type " + type);
        }
        return (T) value;
    }

    @Override
    public int size() {
        return target.size();
    }

    @Override
    public boolean contains(Object element) {
        return target.contains(element);
    }

    @Override
    public Iterator<E> iterator() {
        return target.iterator();
    }

    @Override
    public Spliterator<E> spliterator() {
        return target.spliterator();
    }

    @Override
    public boolean add(E element) {
        return target.add(checked(element));
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        return target.addAll(checkedCopy(other));
    }

    @Override
    public boolean remove(Object element) {
        return target.remove(element);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return target.removeIf(filter);
    }

    @Override
    public void clear() {
        target.clear();
    }

    @Override
    public String toString() {
        return target.toString();
    }

    final E checked(Object element) {
        return check(element, type, "element into collection with element");
    }

    final List<E> checkedCopy(Collection<? extends E> other) {
        List<E> copy = new ArrayList<>(other);
        copy.forEach(this::checked);
        return copy;
    }
}
