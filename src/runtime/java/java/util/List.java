package java.util;

import java.util.function.IntSupplier;
import java.util.function.UnaryOperator;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.Checks;
import jtvm.util.FrozenList;
import jtvm.util.IndexSpliterator;
import jtvm.util.ReversedList;

/** A collection whose elements have positions. */
@Rules(calls = {
    @Calls(to = {"of", "copyOf"}, does = Effect.COMPARES),
    @Calls(to = {"get", "getFirst", "getLast"}, does = Effect.READS),
    @Calls(to = {"indexOf", "lastIndexOf"}, does = {Effect.READS, Effect.COMPARES}),
    @Calls(to = {"add", "addFirst", "addLast", "set", "push", "pop", "removeFirst", "removeLast"},
        does = Effect.WRITES),
    @Calls(to = {"sort", "replaceAll"}, does = {Effect.WRITES, Effect.COMPARES}),
    @Calls(to = {"subList", "listIterator"}, does = {Effect.WRITES, Effect.VIEW}),
})
public interface List<E> extends SequencedCollection<E> {
    E get(int index);

    E set(int index, E element);

    void add(int index, E element);

    E remove(int index);

    boolean addAll(int index, Collection<? extends E> other);

    int indexOf(Object element);

    int lastIndexOf(Object element);

    ListIterator<E> listIterator();

    ListIterator<E> listIterator(int index);

    List<E> subList(int from, int to);

    default void replaceAll(UnaryOperator<E> operator) {
        Objects.requireNonNull(operator);
        for (ListIterator<E> cursor = listIterator(); cursor.hasNext(); ) {
            cursor.set(operator.apply(cursor.next()));
        }
    }

    default void sort(Comparator<? super E> order) {
        E[] sorted = (E[]) toArray();
        Arrays.sort(sorted, order);
        ListIterator<E> cursor = listIterator();
        for (E element : sorted) {
            cursor.next();
            cursor.set(element);
        }
    }

    @Override
    default void addFirst(E element) {
        add(0, element);
    }

    @Override
    default void addLast(E element) {
        add(element);
    }

    @Override
    default E getFirst() {
        Checks.more(!isEmpty());
        return get(0);
    }

    @Override
    default E getLast() {
        Checks.more(!isEmpty());
        return get(size() - 1);
    }

    @Override
    default E removeFirst() {
        Checks.more(!isEmpty());
        return remove(0);
    }

    @Override
    default E removeLast() {
        Checks.more(!isEmpty());
        return remove(size() - 1);
    }

    @Override
    default List<E> reversed() {
        return ReversedList.of(this);
    }

    static <E> List<E> of() {
        return FrozenList.of();
    }

    static <E> List<E> of(E a) {
        return FrozenList.of(a);
    }

    static <E> List<E> of(E a, E b) {
        return FrozenList.of(a, b);
    }

    static <E> List<E> of(E a, E b, E c) {
        return FrozenList.of(a, b, c);
    }

    static <E> List<E> of(E a, E b, E c, E d) {
        return FrozenList.of(a, b, c, d);
    }

    static <E> List<E> of(E a, E b, E c, E d, E e) {
        return FrozenList.of(a, b, c, d, e);
    }

    static <E> List<E> of(E a, E b, E c, E d, E e, E f) {
        return FrozenList.of(a, b, c, d, e, f);
    }

    static <E> List<E> of(E a, E b, E c, E d, E e, E f, E g) {
        return FrozenList.of(a, b, c, d, e, f, g);
    }

    static <E> List<E> of(E a, E b, E c, E d, E e, E f, E g, E h) {
        return FrozenList.of(a, b, c, d, e, f, g, h);
    }

    static <E> List<E> of(E a, E b, E c, E d, E e, E f, E g, E h, E i) {
        return FrozenList.of(a, b, c, d, e, f, g, h, i);
    }

    static <E> List<E> of(E a, E b, E c, E d, E e, E f, E g, E h, E i, E j) {
        return FrozenList.of(a, b, c, d, e, f, g, h, i, j);
    }

    @SafeVarargs
    static <E> List<E> of(E... elements) {
        return FrozenList.of(Arrays.copyOf(elements, elements.length, Object[].class));
    }

    static <E> List<E> copyOf(Collection<? extends E> source) {
        return FrozenList.copyOf(source);
    }

    @Override
    default Spliterator<E> spliterator() {
        IntSupplier version = this instanceof AbstractList<E> list ? () -> list.modCount : null;
        return this instanceof RandomAccess ? new IndexSpliterator<>(this, version)
                                            : Spliterators.spliterator(this, Spliterator.ORDERED);
    }
}
