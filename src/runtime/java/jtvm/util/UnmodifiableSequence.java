package jtvm.util;

import java.util.Map;
import java.util.SequencedCollection;
import java.util.SequencedMap;
import java.util.SequencedSet;

/** A view of a sequenced collection that refuses every change. */
public class UnmodifiableSequence<E> extends UnmodifiableCollection<E> implements SequencedCollection<E> {
    private final SequencedCollection<? extends E> sequence;

    public UnmodifiableSequence(SequencedCollection<? extends E> sequence) {
        super(sequence);
        this.sequence = sequence;
    }

    @Override
    public SequencedCollection<E> reversed() {
        return new UnmodifiableSequence<>(sequence.reversed());
    }

    @Override
    public E removeFirst() {
        throw new UnsupportedOperationException();
    }

    @Override
    public E removeLast() {
        throw new UnsupportedOperationException();
    }

    /** The same for a set. */
    public static final class OfSet<E> extends UnmodifiableSequence<E> implements SequencedSet<E> {
        private final SequencedSet<? extends E> set;

        public OfSet(SequencedSet<? extends E> set) {
            super(set);
            this.set = set;
        }

        @Override
        public SequencedSet<E> reversed() {
            return new OfSet<>(set.reversed());
        }

        @Override
        public boolean equals(Object other) {
            return other == this || set.equals(other);
        }

        @Override
        public int hashCode() {
            return set.hashCode();
        }
    }

    /** The same for a map. */
    public static final class OfMap<K, V> extends UnmodifiableMap<K, V> implements SequencedMap<K, V> {
        private final SequencedMap<? extends K, ? extends V> map;

        public OfMap(SequencedMap<? extends K, ? extends V> map) {
            super(map);
            this.map = map;
        }

        @Override
        public SequencedMap<K, V> reversed() {
            return new OfMap<>(map.reversed());
        }

        @Override
        public Map.Entry<K, V> pollFirstEntry() {
            throw new UnsupportedOperationException();
        }

        @Override
        public Map.Entry<K, V> pollLastEntry() {
            throw new UnsupportedOperationException();
        }
    }
}
