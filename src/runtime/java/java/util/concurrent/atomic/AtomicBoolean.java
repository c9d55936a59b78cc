package java.util.concurrent.atomic;

import java.io.Serializable;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A volatile boolean with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "*"))
@Concurrent
public class AtomicBoolean implements Serializable {
    private volatile boolean value;

    public AtomicBoolean() {}

    public AtomicBoolean(boolean initial) {
        value = initial;
    }

    public final boolean get() {
        return value;
    }

    public final void set(boolean next) {
        value = next;
    }

    public final boolean compareAndSet(boolean expected, boolean next) {
        return Vm.compareAndSet(this.value, expected, next);
    }

    public final boolean getAndSet(boolean next) {
        while (true) {
            boolean old = value;
            if (compareAndSet(old, next)) {
                return old;
            }
        }
    }

    public final boolean compareAndExchange(boolean expected, boolean next) {
        while (true) {
            boolean old = value;
            if (old != expected || compareAndSet(old, next)) {
                return old;
            }
        }
    }

    // The weaker access modes are as strong as the volatile ones.
    public final boolean getPlain() {
        return value;
    }

    public final boolean getOpaque() {
        return value;
    }

    public final boolean getAcquire() {
        return value;
    }

    public final void lazySet(boolean next) {
        value = next;
    }

    public final void setPlain(boolean next) {
        value = next;
    }

    public final void setOpaque(boolean next) {
        value = next;
    }

    public final void setRelease(boolean next) {
        value = next;
    }

    public boolean weakCompareAndSet(boolean expected, boolean next) {
        return compareAndSet(expected, next);
    }

    public boolean weakCompareAndSetPlain(boolean expected, boolean next) {
        return compareAndSet(expected, next);
    }

    public boolean weakCompareAndSetVolatile(boolean expected, boolean next) {
        return compareAndSet(expected, next);
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }
}
