package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import jtvm.lang.Vm;
import jtvm.util.Checks;
import jtvm.util.FrozenList;
import jtvm.util.ReversedList;
import jtvm.util.SynchronizedList;
import jtvm.util.UnmodifiableList;
import jtvm.vm.Concurrent;

/** A thread-safe list whose readers see an array that never changes. */
@Concurrent
public class CopyOnWriteArrayList<E> implements List<E>, RandomAccess, Cloneable, Serializable {
    private final Object writers = new Object();
    private volatile Object[] elements;

    public CopyOnWriteArrayList() {
        elements = new Object[0];
    }

    public CopyOnWriteArrayList(Collection<? extends E> source) {
        elements = new ArrayList<E>(source).toArray();
    }

    public CopyOnWriteArrayList(E[] source) {
        elements = Arrays.copyOf(source, source.length, Object[].class);
    }

    @Override
    public int size() {
        return elements.length;
    }

    @Override
    public boolean isEmpty() {
        return size() == 0;
    }

    @Override
    public E get(int index) {
        return (E) elements[index];
    }

    @Override
    public boolean contains(Object element) {
        return snapshot().contains(element);
    }

    @Override
    public boolean containsAll(Collection<?> other) {
        return snapshot().containsAll(other);
    }

    @Override
    public int indexOf(Object element) {
        return snapshot().indexOf(element);
    }

    @Override
    public int lastIndexOf(Object element) {
        return snapshot().lastIndexOf(element);
    }

    public int indexOf(E element, int from) {
        Object[] seen = elements;
        for (int i = from; i < seen.length; i++) {
            if (Objects.equals(element, seen[i])) {
                return i;
            }
        }
        return -1;
    }

    public int lastIndexOf(E element, int from) {
        Object[] seen = elements;
        for (int i = from; i >= 0; i--) {
            if (Objects.equals(element, seen[i])) {
                return i;
            }
        }
        return -1;
    }

    @Override
    public Object[] toArray() {
        return snapshot().toArray();
    }

    @Override
    public <T> T[] toArray(T[] target) {
        return snapshot().toArray(target);
    }

    @Override
    public Iterator<E> iterator() {
        return snapshot().iterator();
    }

    @Override
    public ListIterator<E> listIterator() {
        return snapshot().listIterator();
    }

    @Override
    public ListIterator<E> listIterator(int index) {
        return snapshot().listIterator(index);
    }

    @Override
    public Stream<E> stream() {
        return snapshot().stream();
    }

    @Override
    public int hashCode() {
        return snapshot().hashCode();
    }

    @Override
    public String toString() {
        return snapshot().toString();
    }

    @Override
    public boolean equals(Object other) {
        return other == this || snapshot().equals(other);
    }

    @Override
    public Object clone() {
        return new CopyOnWriteArrayList<E>(this);
    }

    @Override
    public boolean add(E element) {
        synchronized (writers) {
            Object[] old = elements;
            Object[] longer = Arrays.copyOf(old, old.length + 1);
            longer[old.length] = element;
            elements = longer;
            return true;
        }
    }

    public boolean addIfAbsent(E element) {
        if (contains(element)) {
            return false;
        }
        synchronized (writers) {
            return !contains(element) && add(element);
        }
    }

    public int addAllAbsent(Collection<? extends E> source) {
        List<E> other = new ArrayList<>(source);
        return edit(
                copy -> {
                    int before = copy.size();
                    for (E element : other) {
                        if (!copy.contains(element)) {
                            copy.add(element);
                        }
                    }
                    return copy.size() - before;
                });
    }

    @Override
    public E set(int index, E element) {
        return edit(
                copy -> {
                    E old = get(index);
                    copy.set(index, element);
                    return old;
                });
    }

    @Override
    public E remove(int index) {
        return edit(
                copy -> {
                    E old = get(index);
                    copy.remove(index);
                    return old;
                });
    }

    @Override
    public boolean remove(Object element) {
        return contains(element) && this.<Boolean>edit(copy -> copy.remove(element));
    }

    @Override
    public boolean addAll(Collection<? extends E> other) {
        List<E> added = new ArrayList<>(other);
        return edit(copy -> copy.addAll(added));
    }

    @Override
    public boolean addAll(int index, Collection<? extends E> other) {
        List<E> added = new ArrayList<>(other);
        return edit(copy -> copy.addAll(index, added));
    }

    @Override
    public boolean removeAll(Collection<?> other) {
        return edit(copy -> copy.removeAll(other));
    }

    @Override
    public boolean retainAll(Collection<?> other) {
        return edit(copy -> copy.retainAll(other));
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return edit(copy -> copy.removeIf(filter));
    }

    @Override
    public void add(int index, E element) {
        edit(
                copy -> {
                    copy.add(index, element);
                    return null;
                });
    }

    @Override
    public void sort(Comparator<? super E> order) {
        edit(
                copy -> {
                    copy.sort(order);
                    return null;
                });
    }

    @Override
    public void replaceAll(UnaryOperator<E> operator) {
        edit(
                copy -> {
                    copy.replaceAll(operator);
                    return null;
                });
    }

    @Override
    public void clear() {
        edit(
                copy -> {
                    copy.clear();
                    return null;
                });
    }

    @Override
    public E getFirst() {
        return snapshot().getFirst();
    }

    @Override
    public E getLast() {
        return snapshot().getLast();
    }

    @Override
    public E removeFirst() {
        return edit(List::removeFirst);
    }

    @Override
    public E removeLast() {
        return edit(List::removeLast);
    }

    @Override
    public List<E> reversed() {
        List<E> view = new ReversedList<E>(this) {
            @Override
            public ListIterator<E> listIterator(int index) {
                return snapshot().reversed().listIterator(index);
            }
        };
        Vm.assume("a reader of a reversed CopyOnWriteArrayList waits for its writers");
        return new SynchronizedList<E>(view, writers);
    }

    @Override
    public List<E> subList(int from, int to) {
        synchronized (writers) {
            Checks.listRange(from, to, size());
            return new SynchronizedList<E>(new Range(from, to), writers);
        }
    }

    /** A part of the list, for as long as that is changed in no other way. Its iterators work on a snapshot. */
    private final class Range extends AbstractList<E> implements RandomAccess {
        private final int from;
        private int to;
        private Object[] expected = elements;

        Range(int from, int to) {
            this.from = from;
            this.to = to;
        }

        @Override
        public int size() {
            return view().size();
        }

        @Override
        public E get(int index) {
            return view().get(index);
        }

        @Override
        public Iterator<E> iterator() {
            return view().iterator();
        }

        @Override
        public ListIterator<E> listIterator(int index) {
            return view().listIterator(index);
        }

        @Override
        public List<E> subList(int start, int end) {
            Checks.listRange(start, end, size());
            return CopyOnWriteArrayList.this.subList(from + start, from + end);
        }

        @Override
        public E set(int index, E element) {
            return change(part -> part.set(index, element));
        }

        @Override
        public void add(int index, E element) {
            change(part -> part.addAll(index, Collections.singletonList(element)));
        }

        @Override
        public E remove(int index) {
            return change(part -> part.remove(index));
        }

        @Override
        public boolean remove(Object element) {
            return change(part -> part.remove(element));
        }

        @Override
        public boolean removeIf(Predicate<? super E> filter) {
            return change(part -> part.removeIf(filter));
        }

        @Override
        public void clear() {
            removeIf(element -> true);
        }

        @Override
        public void replaceAll(UnaryOperator<E> operator) {
            change(
                    part -> {
                        part.replaceAll(operator);
                        return null;
                    });
        }

        @Override
        public void sort(Comparator<? super E> order) {
            change(
                    part -> {
                        part.sort(order);
                        return null;
                    });
        }

        private List<E> view() {
            synchronized (writers) {
                if (elements != expected) {
                    throw new ConcurrentModificationException();
                }
                return snapshot().subList(from, to);
            }
        }

        /** The writers' monitor is held. */
        private <R> R change(Function<List<E>, R> change) {
            List<E> part = new ArrayList<>(view());
            R result = change.apply(part);
            List<E> whole = new ArrayList<>(snapshot());
            whole.subList(from, to).clear();
            whole.addAll(from, part);
            to = from + part.size();
            expected = whole.toArray();
            elements = expected;
            return result;
        }
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(toArray(), Spliterator.ORDERED | Spliterator.IMMUTABLE);
    }

    private List<E> snapshot() {
        return new UnmodifiableList<E>(FrozenList.<E>ofNullable(elements));
    }

    private <R> R edit(Function<List<E>, R> change) {
        synchronized (writers) {
            Object[] before = elements;
            List<E> copy = new ArrayList<>(FrozenList.<E>ofNullable(before));
            R result = change.apply(copy);
            if (elements != before) {
                throw new ConcurrentModificationException();
            }
            elements = copy.toArray();
            return result;
        }
    }
}
