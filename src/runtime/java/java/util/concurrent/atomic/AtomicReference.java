package java.util.concurrent.atomic;

import java.io.Serializable;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A volatile reference with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = {
    "<init>", "get", "set", "getAndSet", "compareAndSet", "compareAndExchange",
    "weakCompareAndSetVolatile", "getAndUpdate", "updateAndGet", "getAndAccumulate", "accumulateAndGet"}))
@Concurrent
public class AtomicReference<V> implements Serializable {
    private volatile V value;

    public AtomicReference() {}

    public AtomicReference(V initial) {
        value = initial;
    }

    public final V get() {
        return value;
    }

    public final void set(V next) {
        value = next;
    }

    public final boolean compareAndSet(V expected, V next) {
        return Vm.compareAndSet(this.value, expected, next);
    }

    public final V getAndSet(V next) {
        while (true) {
            V old = value;
            Vm.keepTurn();
            if (Vm.compareAndSet(this.value, old, next)) {
                return old;
            }
        }
    }

    public final V compareAndExchange(V expected, V next) {
        return exchange(expected, next, Vm.VOLATILE);
    }

    public final V getPlain() {
        Vm.nextAccess(Vm.PLAIN);
        return value;
    }

    public final V getOpaque() {
        Vm.nextAccess(Vm.OPAQUE);
        return value;
    }

    public final V getAcquire() {
        Vm.nextAccess(Vm.ACQUIRE);
        return value;
    }

    public final void lazySet(V next) {
        setRelease(next);
    }

    public final void setPlain(V next) {
        Vm.nextAccess(Vm.PLAIN);
        value = next;
    }

    public final void setOpaque(V next) {
        Vm.nextAccess(Vm.OPAQUE);
        value = next;
    }

    public final void setRelease(V next) {
        Vm.nextAccess(Vm.RELEASE);
        value = next;
    }

    public final V compareAndExchangeAcquire(V expected, V next) {
        return exchange(expected, next, Vm.ACQUIRE);
    }

    public final V compareAndExchangeRelease(V expected, V next) {
        return exchange(expected, next, Vm.RELEASE);
    }

    public final boolean weakCompareAndSet(V expected, V next) {
        return tryToSet(expected, next, Vm.OPAQUE);
    }

    public final boolean weakCompareAndSetPlain(V expected, V next) {
        return tryToSet(expected, next, Vm.OPAQUE);
    }

    public final boolean weakCompareAndSetAcquire(V expected, V next) {
        return tryToSet(expected, next, Vm.ACQUIRE);
    }

    public final boolean weakCompareAndSetRelease(V expected, V next) {
        return tryToSet(expected, next, Vm.RELEASE);
    }

    public final boolean weakCompareAndSetVolatile(V expected, V next) {
        return tryToSet(expected, next, Vm.VOLATILE);
    }

    /** Even in plain mode an update is atomic, so that two of them do not race: it counts as opaque. */
    private boolean tryToSet(V expected, V next, int mode) {
        if (Vm.failsSpuriously()) {
            return false;
        }
        Vm.nextAccess(mode);
        return Vm.compareAndSet(this.value, expected, next);
    }

    private V exchange(V expected, V next, int mode) {
        while (true) {
            Vm.nextAccess(mode);
            V old = value;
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

    public final V getAndUpdate(UnaryOperator<V> function) {
        while (true) {
            V old = value;
            if (compareAndSet(old, function.apply(old))) {
                return old;
            }
        }
    }

    public final V updateAndGet(UnaryOperator<V> function) {
        while (true) {
            V old = value;
            V next = function.apply(old);
            if (compareAndSet(old, next)) {
                return next;
            }
        }
    }

    public final V getAndAccumulate(V operand, BinaryOperator<V> function) {
        return getAndUpdate(old -> function.apply(old, operand));
    }

    public final V accumulateAndGet(V operand, BinaryOperator<V> function) {
        return updateAndGet(old -> function.apply(old, operand));
    }
}
