package jtvm.util;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/** A spliterator over an iterator. That of a collection is asked for at the first use. */
public final class IteratorSpliterator<T> implements Spliterator<T> {
    private final int traits;
    private final Comparator<? super T> order;
    private Collection<? extends T> elements;
    private Iterator<? extends T> cursor;
    private Batches batches;
    private IntSupplier version;
    private int expected;

    public IteratorSpliterator(Collection<? extends T> elements, int traits, Comparator<? super T> order) {
        this.elements = Objects.requireNonNull(elements);
        this.traits = traits;
        this.order = order;
    }

    public IteratorSpliterator(Iterator<? extends T> cursor, long size, int traits) {
        this.cursor = Objects.requireNonNull(cursor);
        this.traits = traits;
        order = null;
        batches = new Batches(size);
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        Objects.requireNonNull(action);
        bind();
        if (!cursor.hasNext()) {
            return false;
        }
        action.accept(cursor.next());
        if (version != null) {
            Checks.unchanged(version.getAsInt(), expected);
        }
        return true;
    }

    /** Makes it throw if the number changes during the traversal, even at the last element. */
    public IteratorSpliterator<T> failFast(IntSupplier version) {
        this.version = version;
        return this;
    }

    /** The JDK's hash tables and trees, which are not SUBSIZED, split near the middle. */
    @Override
    public Spliterator<T> trySplit() {
        bind();
        boolean halves = (traits & (SIZED | SUBSIZED)) == SIZED;
        return halves ? batches.split(this, (int) (batches.estimate() / 2)) : batches.split(this);
    }

    @Override
    public long estimateSize() {
        bind();
        return batches.estimate();
    }

    @Override
    public int characteristics() {
        return traits;
    }

    @Override
    public Comparator<? super T> getComparator() {
        Checks.state(hasCharacteristics(SORTED));
        return order;
    }

    private void bind() {
        if (cursor == null) {
            cursor = elements.iterator();
            expected = version == null ? 0 : version.getAsInt();
            batches = new Batches(
                    (traits & (CONCURRENT | ORDERED)) == (CONCURRENT | ORDERED) ? Long.MAX_VALUE : elements.size());
        }
    }
}
