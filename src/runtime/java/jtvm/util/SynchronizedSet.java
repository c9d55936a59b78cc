package jtvm.util;

import java.util.Set;

/** A view of a set whose methods hold one monitor. */
public class SynchronizedSet<E> extends SynchronizedCollection<E> implements Set<E> {
    public SynchronizedSet(Set<E> target, Object monitor) {
        super(target, monitor);
    }

    @Override
    public boolean equals(Object other) {
        synchronized (monitor) {
            return other == this || target.equals(other);
        }
    }

    @Override
    public int hashCode() {
        synchronized (monitor) {
            return target.hashCode();
        }
    }
}
