package java.util.concurrent.atomic;

import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** A reference and a tag of type boolean that are updated together. */
@Concurrent
public class AtomicMarkableReference<V> {
    private volatile Tagged<V> current;

    private static final class Tagged<V> {
        final V reference;
        final boolean tag;

        Tagged(V reference, boolean tag) {
            this.reference = reference;
            this.tag = tag;
        }
    }

    public AtomicMarkableReference(V reference, boolean tag) {
        current = new Tagged<>(reference, tag);
    }

    public V getReference() {
        return current.reference;
    }

    public boolean isMarked() {
        return current.tag;
    }

    public V get(boolean[] tagHolder) {
        Tagged<V> seen = current;
        tagHolder[0] = seen.tag;
        return seen.reference;
    }

    public void set(V reference, boolean tag) {
        current = new Tagged<>(reference, tag);
    }

    public boolean compareAndSet(V expected, V reference, boolean expectedTag, boolean tag) {
        Tagged<V> seen = current;
        return seen.reference == expected
                && seen.tag == expectedTag
                && change(seen, reference, tag);
    }

    public boolean weakCompareAndSet(V expected, V reference, boolean expectedTag, boolean tag) {
        return !Vm.failsSpuriously() && compareAndSet(expected, reference, expectedTag, tag);
    }

    public boolean attemptMark(V expected, boolean tag) {
        Tagged<V> seen = current;
        return seen.reference == expected && change(seen, expected, tag);
    }

    private boolean change(Tagged<V> seen, V reference, boolean tag) {
        return seen.reference == reference && seen.tag == tag
                || Vm.compareAndSet(this.current, seen, new Tagged<>(reference, tag));
    }
}
