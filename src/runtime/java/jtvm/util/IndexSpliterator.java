package jtvm.util;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;

/** A spliterator over a range of indices, which it splits in the middle. */
public final class IndexSpliterator<T> implements Spliterator<T> {
    private final IntFunction<T> elementAt;
    private final int traits;
    private final Comparator<? super T> order;
    private int next;
    private int end;

    /** A list whose size is read at the first use, or null. */
    private List<T> unbound;

    /** A number that must not change during the traversal, or null. */
    private IntSupplier version;

    private int expected;

    public IndexSpliterator(List<T> list, IntSupplier version) {
        this(list::get, 0, 0, ORDERED);
        unbound = list;
        this.version = version;
    }

    public IndexSpliterator(IntFunction<T> elementAt, int from, int to, int traits) {
        this(elementAt, from, to, traits, null);
    }

    IndexSpliterator(IntFunction<T> elementAt, int from, int to, int traits, Comparator<? super T> order) {
        this.elementAt = elementAt;
        this.traits = traits | SIZED | SUBSIZED;
        this.order = order;
        next = from;
        end = to;
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        Objects.requireNonNull(action);
        if (estimateSize() == 0) {
            return false;
        }
        checkVersion();
        action.accept(elementAt.apply(next++));
        checkVersion();
        return true;
    }

    @Override
    public Spliterator<T> trySplit() {
        int half = (int) estimateSize() / 2;
        if (half == 0) {
            return null;
        }
        IndexSpliterator<T> lower = new IndexSpliterator<T>(elementAt, next, next + half, traits, order);
        lower.version = version;
        lower.expected = expected;
        next += half;
        return lower;
    }

    @Override
    public long estimateSize() {
        if (unbound != null) {
            end = unbound.size();
            expected = version == null ? 0 : version.getAsInt();
            unbound = null;
        }
        return end - next;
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

    private void checkVersion() {
        if (version != null) {
            Checks.unchanged(version.getAsInt(), expected);
        }
    }
}
