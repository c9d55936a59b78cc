package java.util;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.ReversedSortedMap;

/** A map that iterates in the order of its keys. */
@Rules(calls = @Calls(to = {"firstKey", "lastKey"}, does = {Effect.WRITES, Effect.COMPARES}))
public interface SortedMap<K, V> extends SequencedMap<K, V> {
    Comparator<? super K> comparator();

    SortedMap<K, V> subMap(K from, K to);

    SortedMap<K, V> headMap(K to);

    SortedMap<K, V> tailMap(K from);

    K firstKey();

    K lastKey();

    @Override
    default SortedMap<K, V> reversed() {
        return new ReversedSortedMap<>(this);
    }
}
