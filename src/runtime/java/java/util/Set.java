package java.util;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.FrozenSet;

/** A collection in which equal elements count as one. */
@Rules(calls = @Calls(to = {"of", "copyOf"}, does = Effect.COMPARES))
public interface Set<E> extends Collection<E> {
    static <E> Set<E> of() {
        return FrozenSet.of();
    }

    static <E> Set<E> of(E a) {
        return FrozenSet.of(a);
    }

    static <E> Set<E> of(E a, E b) {
        return FrozenSet.of(a, b);
    }

    static <E> Set<E> of(E a, E b, E c) {
        return FrozenSet.of(a, b, c);
    }

    static <E> Set<E> of(E a, E b, E c, E d) {
        return FrozenSet.of(a, b, c, d);
    }

    static <E> Set<E> of(E a, E b, E c, E d, E e) {
        return FrozenSet.of(a, b, c, d, e);
    }

    static <E> Set<E> of(E a, E b, E c, E d, E e, E f) {
        return FrozenSet.of(a, b, c, d, e, f);
    }

    static <E> Set<E> of(E a, E b, E c, E d, E e, E f, E g) {
        return FrozenSet.of(a, b, c, d, e, f, g);
    }

    static <E> Set<E> of(E a, E b, E c, E d, E e, E f, E g, E h) {
        return FrozenSet.of(a, b, c, d, e, f, g, h);
    }

    static <E> Set<E> of(E a, E b, E c, E d, E e, E f, E g, E h, E i) {
        return FrozenSet.of(a, b, c, d, e, f, g, h, i);
    }

    static <E> Set<E> of(E a, E b, E c, E d, E e, E f, E g, E h, E i, E j) {
        return FrozenSet.of(a, b, c, d, e, f, g, h, i, j);
    }

    @SafeVarargs
    static <E> Set<E> of(E... elements) {
        return FrozenSet.of((Object[]) elements);
    }

    static <E> Set<E> copyOf(Collection<? extends E> source) {
        return FrozenSet.of(new LinkedHashSet<E>(source).toArray());
    }

    @Override
    default Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.DISTINCT);
    }
}
