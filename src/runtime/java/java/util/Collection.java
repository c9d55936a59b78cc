package java.util;

import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.stream.Pipeline;


/** What lists, sets and queues have in common. */
@Rules(calls = {
    @Calls(to = {"size", "isEmpty"}, does = Effect.READS),
    @Calls(to = "contains", does = {Effect.READS, Effect.COMPARES}),
    @Calls(to = {"add", "addAll", "remove", "removeAll", "retainAll", "removeIf", "containsAll", "clear", "forEach"},
        does = {Effect.WRITES, Effect.COMPARES}),
})
public interface Collection<E> extends Iterable<E> {
    int size();

    boolean isEmpty();

    boolean contains(Object element);

    @Override
    Iterator<E> iterator();

    Object[] toArray();

    <T> T[] toArray(T[] target);

    boolean add(E element);

    boolean remove(Object element);

    boolean containsAll(Collection<?> other);

    boolean addAll(Collection<? extends E> other);

    boolean removeAll(Collection<?> other);

    boolean retainAll(Collection<?> other);

    void clear();

    @Override
    boolean equals(Object other);

    @Override
    int hashCode();

    default <T> T[] toArray(IntFunction<T[]> generator) {
        return toArray(generator.apply(0));
    }

    default boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter);
        boolean changed = false;
        for (Iterator<E> cursor = iterator(); cursor.hasNext(); ) {
            if (filter.test(cursor.next())) {
                cursor.remove();
                changed = true;
            }
        }
        return changed;
    }

    @Override
    default Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, 0);
    }

    default Stream<E> stream() {
        return Pipeline.over(this);
    }

    default Stream<E> parallelStream() {
        return stream().parallel();
    }
}
