package jtvm.util;

import java.io.Serializable;
import java.util.Iterator;
import java.util.Map;
import java.util.SequencedCollection;
import java.util.SequencedMap;
import java.util.SequencedSet;
import java.util.Spliterator;
import java.util.Spliterators;

/** What sequenced collections and maps share, and the views of such a map. */
public final class Sequences {
    private Sequences() {}

    public static <E> E removeNext(Iterator<E> cursor) {
        E element = cursor.next();
        cursor.remove();
        return element;
    }

    /** A copy of it, or null if the map is empty. */
    public static <K, V> Map.Entry<K, V> firstEntry(Map<K, V> map, boolean removes) {
        Iterator<Map.Entry<K, V>> cursor = map.entrySet().iterator();
        if (!cursor.hasNext()) {
            return null;
        }
        Map.Entry<K, V> copy = Maps.snapshot(cursor.next());
        if (removes) {
            cursor.remove();
        }
        return copy;
    }

    public static class Keys<K> extends KeySet<K> implements SequencedSet<K> {
        private final SequencedMap<K, ?> map;

        public Keys(SequencedMap<K, ?> map) {
            super(map);
            this.map = map;
        }

        @Override
        public SequencedSet<K> reversed() {
            return map.reversed().sequencedKeySet();
        }

        @Override
        public Spliterator<K> spliterator() {
            return Spliterators.spliterator(this, Spliterator.DISTINCT | Spliterator.ORDERED);
        }
    }

    public static final class ValuesInOrder<V> extends Values<V> implements SequencedCollection<V> {
        private final SequencedMap<?, V> map;

        public ValuesInOrder(SequencedMap<?, V> map) {
            super(map);
            this.map = map;
        }

        @Override
        public SequencedCollection<V> reversed() {
            return map.reversed().sequencedValues();
        }

        @Override
        public Spliterator<V> spliterator() {
            return Spliterators.spliterator(this, Spliterator.ORDERED);
        }
    }

    public static final class Entries<K, V> extends EntrySet<K, V> implements SequencedSet<Map.Entry<K, V>> {
        private final SequencedMap<K, V> map;

        public Entries(SequencedMap<K, V> map) {
            super(map);
            this.map = map;
        }

        @Override
        public Iterator<Map.Entry<K, V>> iterator() {
            return map.entrySet().iterator();
        }

        @Override
        public SequencedSet<Map.Entry<K, V>> reversed() {
            return map.reversed().sequencedEntrySet();
        }

        @Override
        public Spliterator<Map.Entry<K, V>> spliterator() {
            return Spliterators.spliterator(this, Spliterator.DISTINCT | Spliterator.ORDERED);
        }
    }

    /** The keys of a map as a set that can be added to, with one value for them all. */
    public static final class SetOfKeys<K, V> extends Keys<K> implements Serializable {
        private final SequencedMap<K, V> map;
        private final V mark;

        public SetOfKeys(SequencedMap<K, V> map, V mark) {
            super(map);
            this.map = map;
            this.mark = mark;
        }

        @Override
        public boolean add(K element) {
            return map.put(element, mark) == null;
        }

        @Override
        public void addFirst(K element) {
            map.putFirst(element, mark);
        }

        @Override
        public void addLast(K element) {
            map.putLast(element, mark);
        }

        @Override
        public SequencedSet<K> reversed() {
            return new SetOfKeys<>(map.reversed(), mark);
        }
    }
}
