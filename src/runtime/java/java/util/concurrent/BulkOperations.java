package java.util.concurrent;

import java.util.Iterator;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import jtvm.stream.Cutoff;
import jtvm.stream.Parallel;

/** The operations of a ConcurrentHashMap that take a threshold, from which on they split its bins over a pool. */
final class BulkOperations<K, V> {
    private final Map<K, V> map;
    private final Bins<K, V> bins;
    private final long threshold;

    BulkOperations(Map<K, V> map, Bins<K, V> bins, long threshold) {
        this.map = map;
        this.bins = bins;
        this.threshold = threshold;
    }

    void forEach(Consumer<? super Map.Entry<K, V>> action) {
        this.<Object>fold(
                null,
                (none, entry) -> {
                    action.accept(entry);
                    return null;
                },
                (lower, upper) -> null);
    }

    /** The first result in time that is not null. */
    <U> U search(BiFunction<? super K, ? super V, ? extends U> function) {
        Cutoff cutoff = new Cutoff();
        Function<Iterator<Map.Entry<K, V>>, U> work =
                entries -> {
                    while (!cutoff.excludes(0) && entries.hasNext()) {
                        Map.Entry<K, V> entry = entries.next();
                        U result = function.apply(entry.getKey(), entry.getValue());
                        if (result != null) {
                            return cutoff.endAll() ? result : null;
                        }
                    }
                    return null;
                };
        return this.<U>split(work, (lower, upper) -> lower != null ? lower : upper);
    }

    /** Results that are null are left out. */
    <U> U reduce(
            BiFunction<? super K, ? super V, ? extends U> function,
            BiFunction<? super U, ? super U, ? extends U> reducer) {
        BinaryOperator<U> combiner = (a, b) -> a == null ? b : b == null ? a : reducer.apply(a, b);
        return this.<U>fold(
                null,
                (result, entry) -> combiner.apply(result, function.apply(entry.getKey(), entry.getValue())),
                combiner);
    }

    /** Each part starts from the basis. */
    <U> U fold(U basis, BiFunction<U, Map.Entry<K, V>, U> accumulator, BinaryOperator<U> combiner) {
        Function<Iterator<Map.Entry<K, V>>, U> work =
                entries -> {
                    U result = basis;
                    while (entries.hasNext()) {
                        result = accumulator.apply(result, entries.next());
                    }
                    return result;
                };
        return this.<U>split(work, combiner);
    }

    private <U> U split(Function<Iterator<Map.Entry<K, V>>, U> work, BinaryOperator<U> combiner) {
        int halvings = halvings();
        int length = bins.length();
        Parallel.Work<U> part =
                (from, to) -> work.apply(new BinWalk<K, V>(map, bins, length, (int) from, (int) to, false));
        return Parallel.<U>reduceFromLowest(0, length, length >> halvings, part, combiner);
    }

    private int halvings() {
        int size = bins.size();
        if (size <= 1 || size < threshold) {
            return 0;
        }
        long batches = Math.min(threshold <= 0 ? Long.MAX_VALUE : size / threshold, Parallel.parts());
        return Long.SIZE - Long.numberOfLeadingZeros(batches);
    }
}
