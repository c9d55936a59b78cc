package java.util.concurrent.atomic;

import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** A reference and a tag of type int that are updated together. */
@Concurrent
public class AtomicStampedReference<V> {
    private volatile Tagged<V> current;

    private static final class Tagged<V> {
        final V reference;
        final int tag;

        Tagged(V reference, int tag) {
            this.reference = reference;
            this.tag = tag;
        }
    }

    public AtomicStampedReference(V reference, int tag) {
        current = new Tagged<>(reference, tag);
    }

    public V getReference() {
        return current.reference;
    }

    public int getStamp() {
        return current.tag;
    }

    public V get(int[] tagHolder) {
        Tagged<V> seen = current;
        tagHolder[0] = seen.tag;
        return seen.reference;
    }

    public void set(V reference, int tag) {
        current = new Tagged<>(reference, tag);
    }

    public boolean compareAndSet(V expected, V reference, int expectedTag, int tag) {
        Tagged<V> seen = current;
        return seen.reference == expected
                && seen.tag == expectedTag
                && change(seen, reference, tag);
    }

    public boolean weakCompareAndSet(V expected, V reference, int expectedTag, int tag) {
        return !Vm.failsSpuriously() && compareAndSet(expected, reference, expectedTag, tag);
    }

    public boolean attemptStamp(V expected, int tag) {
        Tagged<V> seen = current;
        return seen.reference == expected && change(seen, expected, tag);
    }

    private boolean change(Tagged<V> seen, V reference, int tag) {
        return seen.reference == reference && seen.tag == tag
                || Vm.compareAndSet(this.current, seen, new Tagged<>(reference, tag));
    }
}
