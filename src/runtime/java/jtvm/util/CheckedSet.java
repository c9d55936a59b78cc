package jtvm.util;

import java.util.Set;

/** A view of a set that checks the class of what is put in. */
public class CheckedSet<E> extends CheckedCollection<E> implements Set<E> {
    public CheckedSet(Set<E> target, Class<E> type) {
        super(target, type);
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
