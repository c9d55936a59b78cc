package jtvm.util;

import java.util.Comparator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A spliterator that is made when it is first traversed. */
public final class LateSpliterator<T> implements Spliterator<T> {
    private final Supplier<? extends Spliterator<T>> source;
    private final int traits;
    private Spliterator<T> made;

    public LateSpliterator(Supplier<? extends Spliterator<T>> source, int traits) {
        this.source = Objects.requireNonNull(source);
        this.traits = traits;
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        return made().tryAdvance(action);
    }

    @Override
    public Spliterator<T> trySplit() {
        return made().trySplit();
    }

    @Override
    public long estimateSize() {
        return made().estimateSize();
    }

    @Override
    public int characteristics() {
        return traits;
    }

    @Override
    public Comparator<? super T> getComparator() {
        return made().getComparator();
    }

    private Spliterator<T> made() {
        if (made == null) {
            made = source.get();
        }
        return made;
    }
}
