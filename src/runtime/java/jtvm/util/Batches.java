package jtvm.util;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Spliterator;

/** Splits what can only be walked, by copying its next elements. Each batch is longer than the last. */
public final class Batches {
    private static final int GROWTH = 1024;

    private long estimate;
    private int length;

    public Batches(long estimate) {
        this.estimate = estimate;
    }

    public long estimate() {
        return estimate;
    }

    public <T> Spliterator<T> split(Spliterator<T> source) {
        return split(source, (int) Math.min(estimate, length + GROWTH));
    }

    <T> Spliterator<T> split(Spliterator<T> source, int most) {
        List<T> batch = new ArrayList<>();
        boolean more = estimate > 1;
        while (more && batch.size() < most) {
            more = source.tryAdvance(batch::add);
        }
        if (batch.isEmpty()) {
            return null;
        }
        length = batch.size();
        if (estimate != Long.MAX_VALUE) {
            estimate -= length;
        }
        Comparator<? super T> order = source.hasCharacteristics(Spliterator.SORTED) ? source.getComparator() : null;
        return new IndexSpliterator<T>(batch::get, 0, length, source.characteristics(), order);
    }
}
