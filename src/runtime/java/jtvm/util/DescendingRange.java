package jtvm.util;

import java.util.Collections;
import java.util.Comparator;
import java.util.function.Predicate;

/** The keys that a reversed view of a sorted set or map shows, and their order in it. */
final class DescendingRange<K> {
    final Comparator<? super K> order;
    private final Predicate<K> test;

    /** All the keys of a collection with this order, which may be null. */
    DescendingRange(Comparator<? super K> ascending) {
        this(Collections.reverseOrder(ascending), key -> true);
    }

    private DescendingRange(Comparator<? super K> order, Predicate<K> test) {
        this.order = order;
        this.test = test;
    }

    boolean contains(Object key) {
        return test.test((K) key);
    }

    K check(K key) {
        Checks.argument(contains(key));
        return key;
    }

    DescendingRange<K> from(K first) {
        return new DescendingRange<>(order, test.and(key -> order.compare(key, first) >= 0));
    }

    DescendingRange<K> before(K end) {
        return new DescendingRange<>(order, test.and(key -> order.compare(key, end) < 0));
    }
}
