package jtvm.util;

import java.util.Map;

/** Gives a map entry its equality, hash code and text. */
public abstract class BaseEntry<K, V> implements Map.Entry<K, V> {
    public boolean equals(Object other) {
        return Maps.entryEquals(this, other);
    }

    public int hashCode() {
        return Maps.entryHash(this);
    }

    public String toString() {
        return getKey() + "=" + getValue();
    }
}
