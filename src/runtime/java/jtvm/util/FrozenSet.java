package jtvm.util;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;

/** The unmodifiable set of Set.of, which iterates in the order given. */
public final class FrozenSet<E> extends UnmodifiableSet<E> {
    private FrozenSet(Set<E> elements) {
        super(elements);
    }

    public static <E> Set<E> of(Object... elements) {
        Set<E> set =
                new LinkedHashSet<E>() {
                    @Override
                    public Iterator<E> iterator() {
                        Maps.assumeAnyOrder(size());
                        return super.iterator();
                    }
                };
        for (Object element : elements) {
            if (!set.add((E) Objects.requireNonNull(element))) {
                throw new IllegalArgumentException("duplicate element: " + element);
            }
        }
        return new FrozenSet<>(set);
    }

    @Override
    public boolean contains(Object element) {
        return super.contains(Objects.requireNonNull(element));
    }
}
