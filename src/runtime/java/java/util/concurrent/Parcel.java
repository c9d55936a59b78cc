package java.util.concurrent;

import java.util.Objects;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** An element in a queue, and the key of the edge from its insertion to its retrieval. */
@Concurrent
final class Parcel<E> {
    private final E element;

    /** Its place in a {@link ParcelList}. Once it is removed, these are the neighbours that it had last. */
    Parcel<E> previous;

    Parcel<E> next;
    boolean removed;

    Parcel(E element) {
        this.element = Objects.requireNonNull(element);
        Vm.release(this);
    }

    E open() {
        Vm.acquire(this);
        return element;
    }

    static <E> E openOrNull(Parcel<E> parcel) {
        return parcel == null ? null : parcel.open();
    }
}
