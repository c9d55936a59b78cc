package java.util.concurrent.atomic;

import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A volatile int with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = {
    "<init>", "get", "set", "getAndSet", "compareAndSet", "compareAndExchange",
    "weakCompareAndSetVolatile", "getAndUpdate", "updateAndGet", "getAndAccumulate", "accumulateAndGet",
    "getAndIncrement", "getAndDecrement", "getAndAdd", "incrementAndGet", "decrementAndGet", "addAndGet",
    "intValue", "longValue", "floatValue", "doubleValue"}))
@Concurrent
public class AtomicInteger extends Number {
    private volatile int value;

    public AtomicInteger() {}

    public AtomicInteger(int initial) {
        value = initial;
    }

    public final int get() {
        return value;
    }

    public final void set(int next) {
        value = next;
    }

    public final boolean compareAndSet(int expected, int next) {
        return Vm.compareAndSet(this.value, expected, next);
    }

    public final int getAndSet(int next) {
        while (true) {
            int old = value;
            Vm.keepTurn();
            if (Vm.compareAndSet(this.value, old, next)) {
                return old;
            }
        }
    }

    public final int compareAndExchange(int expected, int next) {
        return exchange(expected, next, Vm.VOLATILE);
    }

    public final int getPlain() {
        Vm.nextAccess(Vm.PLAIN);
        return value;
    }

    public final int getOpaque() {
        Vm.nextAccess(Vm.OPAQUE);
        return value;
    }

    public final int getAcquire() {
        Vm.nextAccess(Vm.ACQUIRE);
        return value;
    }

    public final void lazySet(int next) {
        setRelease(next);
    }

    public final void setPlain(int next) {
        Vm.nextAccess(Vm.PLAIN);
        value = next;
    }

    public final void setOpaque(int next) {
        Vm.nextAccess(Vm.OPAQUE);
        value = next;
    }

    public final void setRelease(int next) {
        Vm.nextAccess(Vm.RELEASE);
        value = next;
    }

    public final int compareAndExchangeAcquire(int expected, int next) {
        return exchange(expected, next, Vm.ACQUIRE);
    }

    public final int compareAndExchangeRelease(int expected, int next) {
        return exchange(expected, next, Vm.RELEASE);
    }

    public final boolean weakCompareAndSet(int expected, int next) {
        return tryToSet(expected, next, Vm.OPAQUE);
    }

    public final boolean weakCompareAndSetPlain(int expected, int next) {
        return tryToSet(expected, next, Vm.OPAQUE);
    }

    public final boolean weakCompareAndSetAcquire(int expected, int next) {
        return tryToSet(expected, next, Vm.ACQUIRE);
    }

    public final boolean weakCompareAndSetRelease(int expected, int next) {
        return tryToSet(expected, next, Vm.RELEASE);
    }

    public final boolean weakCompareAndSetVolatile(int expected, int next) {
        return tryToSet(expected, next, Vm.VOLATILE);
    }

    /** Even in plain mode an update is atomic, so that two of them do not race: it counts as opaque. */
    private boolean tryToSet(int expected, int next, int mode) {
        if (Vm.failsSpuriously()) {
            return false;
        }
        Vm.nextAccess(mode);
        return Vm.compareAndSet(this.value, expected, next);
    }

    private int exchange(int expected, int next, int mode) {
        while (true) {
            Vm.nextAccess(mode);
            int old = value;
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

    public final int getAndAdd(int delta) {
        while (true) {
            int old = value;
            Vm.keepTurn();
            if (Vm.compareAndSet(this.value, old, old + delta)) {
                return old;
            }
        }
    }

    public final int addAndGet(int delta) {
        return getAndAdd(delta) + delta;
    }

    public final int getAndIncrement() {
        return getAndAdd(1);
    }

    public final int getAndDecrement() {
        return getAndAdd(-1);
    }

    public final int incrementAndGet() {
        return getAndAdd(1) + 1;
    }

    public final int decrementAndGet() {
        return getAndAdd(-1) - 1;
    }

    public final int getAndUpdate(IntUnaryOperator function) {
        while (true) {
            int old = value;
            if (compareAndSet(old, function.applyAsInt(old))) {
                return old;
            }
        }
    }

    public final int updateAndGet(IntUnaryOperator function) {
        while (true) {
            int old = value;
            int next = function.applyAsInt(old);
            if (compareAndSet(old, next)) {
                return next;
            }
        }
    }

    public final int getAndAccumulate(int operand, IntBinaryOperator function) {
        return getAndUpdate(old -> function.applyAsInt(old, operand));
    }

    public final int accumulateAndGet(int operand, IntBinaryOperator function) {
        return updateAndGet(old -> function.applyAsInt(old, operand));
    }

    @Override
    public int intValue() {
        return value;
    }

    @Override
    public long longValue() {
        return value;
    }

    @Override
    public float floatValue() {
        return value;
    }

    @Override
    public double doubleValue() {
        return value;
    }
}
