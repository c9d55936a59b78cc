package java.util;

import jtvm.util.Sequences;

/** A map that has a first and a last entry. */
public interface SequencedMap<K, V> extends Map<K, V> {
    SequencedMap<K, V> reversed();

    default Map.Entry<K, V> firstEntry() {
        return Sequences.firstEntry(this, false);
    }

    default Map.Entry<K, V> lastEntry() {
        return Sequences.firstEntry(reversed(), false);
    }

    default Map.Entry<K, V> pollFirstEntry() {
        return Sequences.firstEntry(this, true);
    }

    default Map.Entry<K, V> pollLastEntry() {
        return Sequences.firstEntry(reversed(), true);
    }

    default V putFirst(K key, V value) {
        throw new UnsupportedOperationException();
    }

    default V putLast(K key, V value) {
        throw new UnsupportedOperationException();
    }

    default SequencedSet<K> sequencedKeySet() {
        return new Sequences.Keys<>(this);
    }

    default SequencedCollection<V> sequencedValues() {
        return new Sequences.ValuesInOrder<>(this);
    }

    default SequencedSet<Map.Entry<K, V>> sequencedEntrySet() {
        return new Sequences.Entries<>(this);
    }
}
