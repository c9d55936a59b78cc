package jtvm.util;

import java.util.Set;

/** A view of a set that refuses every change. */
public class UnmodifiableSet<E> extends UnmodifiableCollection<E> implements Set<E> {
    public UnmodifiableSet(Set<? extends E> target) {
        super(target);
    }

    @Override
    public boolean equals(Object other) {
        return other == this || target.equals(other);
    }

    @Override
    public int hashCode() {
        return target.hashCode();
    }
}
