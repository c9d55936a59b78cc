package jtvm.util;

import java.util.Map;

/** Gives a map entry its equality, hash code and text. */
public abstract class BaseEntry<K, V> implements Map.Entry<K, V> {
    @Override
    public boolean equals(Object other) {
        return Maps.entryEquals(this, other);
    }

    @Override
    public int hashCode() {
        return Maps.entryHash(this);
    }

    @Override
    public String toString() {
        return getKey() + "=" + getValue();
    }
}
