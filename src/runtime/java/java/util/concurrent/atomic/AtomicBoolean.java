package java.util.concurrent.atomic;

import java.io.Serializable;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A volatile boolean with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = {
    "<init>", "get", "set", "getAndSet", "compareAndSet", "compareAndExchange",
    "weakCompareAndSetVolatile"}))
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
            Vm.keepTurn();
            if (Vm.compareAndSet(this.value, old, next)) {
                return old;
            }
        }
    }

    public final boolean compareAndExchange(boolean expected, boolean next) {
        return exchange(expected, next, Vm.VOLATILE);
    }

    public final boolean getPlain() {
        Vm.nextAccess(Vm.PLAIN);
        return value;
    }

    public final boolean getOpaque() {
        Vm.nextAccess(Vm.OPAQUE);
        return value;
    }

    public final boolean getAcquire() {
        Vm.nextAccess(Vm.ACQUIRE);
        return value;
    }

    public final void lazySet(boolean next) {
        setRelease(next);
    }

    public final void setPlain(boolean next) {
        Vm.nextAccess(Vm.PLAIN);
        value = next;
    }

    public final void setOpaque(boolean next) {
        Vm.nextAccess(Vm.OPAQUE);
        value = next;
    }

    public final void setRelease(boolean next) {
        Vm.nextAccess(Vm.RELEASE);
        value = next;
    }

    public final boolean compareAndExchangeAcquire(boolean expected, boolean next) {
        return exchange(expected, next, Vm.ACQUIRE);
    }

    public final boolean compareAndExchangeRelease(boolean expected, boolean next) {
        return exchange(expected, next, Vm.RELEASE);
    }

    public boolean weakCompareAndSet(boolean expected, boolean next) {
        return tryToSet(expected, next, Vm.OPAQUE);
    }

    public boolean weakCompareAndSetPlain(boolean expected, boolean next) {
        return tryToSet(expected, next, Vm.OPAQUE);
    }

    public final boolean weakCompareAndSetAcquire(boolean expected, boolean next) {
        return tryToSet(expected, next, Vm.ACQUIRE);
    }

    public final boolean weakCompareAndSetRelease(boolean expected, boolean next) {
        return tryToSet(expected, next, Vm.RELEASE);
    }

    public boolean weakCompareAndSetVolatile(boolean expected, boolean next) {
        return tryToSet(expected, next, Vm.VOLATILE);
    }

    /** Even in plain mode an update is atomic, so that two of them do not race: it counts as opaque. */
    private boolean tryToSet(boolean expected, boolean next, int mode) {
        if (Vm.failsSpuriously()) {
            return false;
        }
        Vm.nextAccess(mode);
        return Vm.compareAndSet(this.value, expected, next);
    }

    private boolean exchange(boolean expected, boolean next, int mode) {
        while (true) {
            Vm.nextAccess(mode);
            boolean old = value;
            if (old != expected) {
                return old;
            }
            Vm.nextAccess(mode);
            Vm.keepTurn();
            if (Vm.compareAndSet(this.value, old, next)) {
                return old;
            }
        }
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }
}
