package java.util.concurrent;

import java.util.AbstractCollection;
import java.util.Iterator;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import jtvm.vm.Concurrent;

/** A concurrent collection as its forEach and its streams see it, which is not quite as its iterator does. */
@Concurrent
final class Traversal<E> extends AbstractCollection<E> {
    private final Supplier<Iterator<E>> cursors;
    private final IntSupplier size;

    Traversal(Supplier<Iterator<E>> cursors, IntSupplier size) {
        this.cursors = cursors;
        this.size = size;
    }

    @Override
    public Iterator<E> iterator() {
        return cursors.get();
    }

    @Override
    public int size() {
        return size.getAsInt();
    }

    /** The size is only an estimate, so the stream has to count. */
    @Override
    public Stream<E> stream() {
        return super.stream().filter(element -> true);
    }
}
