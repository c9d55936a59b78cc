package jtvm.util;

import java.util.AbstractMap;
import java.util.Map;
import java.util.Objects;
import jtvm.lang.Vm;

/** Steps that the implementations of Map share. */
public final class Maps {
    private Maps() {}

    public static boolean holds(Map<?, ?> map, Object key, Object value) {
        Object present = map.get(key);
        return Objects.equals(present, value) && (present != null || map.containsKey(key));
    }

    /** Stores the result of a remapping function, for which null means removal. */
    public static <K, V> V store(Map<K, V> map, K key, V value) {
        if (value == null) {
            map.remove(key);
        } else {
            map.put(key, value);
        }
        return value;
    }

    public static <K> K keyOrNull(Map.Entry<K, ?> entry) {
        return entry == null ? null : entry.getKey();
    }

    public static <K> K keyOrThrow(Map.Entry<K, ?> entry) {
        return Checks.present(entry).getKey();
    }

    public static <K, V> Map.Entry<K, V> snapshot(Map.Entry<K, V> entry) {
        return entry == null ? null : new AbstractMap.SimpleImmutableEntry<>(entry);
    }

    public static boolean entryEquals(Map.Entry<?, ?> entry, Object other) {
        return other instanceof Map.Entry<?, ?> that
                && Objects.equals(entry.getKey(), that.getKey())
                && Objects.equals(entry.getValue(), that.getValue());
    }

    public static int entryHash(Map.Entry<?, ?> entry) {
        return Objects.hashCode(entry.getKey()) ^ Objects.hashCode(entry.getValue());
    }

    /** The least power of two that is at least the capacity. */
    public static int tableLength(int capacity) {
        return capacity <= 1 ? 1 : Integer.highestOneBit(Math.min(capacity, 1 << 30) - 1) << 1;
    }

    /** For a bin that has become so long that the JDK makes a tree of it. */
    public static void assumeNoTree() {
        Vm.assume("nothing depends on the order of more than eight keys in one bin of a hash table");
    }

    /** For a collection that iterates in the order of insertion, where the JDK's order changes from run to run. */
    public static void assumeAnyOrder(int size) {
        if (size > 1) {
            Vm.assume("nothing depends on the order of Set.of, Map.of or an IdentityHashMap");
        }
    }

    /** The capacity with which a hash table takes so many mappings or elements without growing. */
    public static int capacityFor(int count, String what) {
        if (count < 0) {
            throw new IllegalArgumentException("Negative number of " + what + ": " + count);
        }
        return (int) Math.ceil(count / 0.75);
    }
}
