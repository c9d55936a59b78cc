package java.util.concurrent.atomic;

import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A volatile long with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = {
    "<init>", "get", "set", "getAndSet", "compareAndSet", "compareAndExchange",
    "weakCompareAndSetVolatile", "getAndUpdate", "updateAndGet", "getAndAccumulate", "accumulateAndGet",
    "getAndIncrement", "getAndDecrement", "getAndAdd", "incrementAndGet", "decrementAndGet", "addAndGet",
    "intValue", "longValue", "floatValue", "doubleValue"}))
@Concurrent
public class AtomicLong extends Number {
    private volatile long value;

    public AtomicLong() {}

    public AtomicLong(long initial) {
        value = initial;
    }

    public final long get() {
        return value;
    }

    public final void set(long next) {
        value = next;
    }

    public final boolean compareAndSet(long expected, long next) {
        return Vm.compareAndSet(this.value, expected, next);
    }

    public final long getAndSet(long next) {
        while (true) {
            long old = value;
            Vm.keepTurn();
            if (Vm.compareAndSet(this.value, old, next)) {
                return old;
            }
        }
    }

    public final long compareAndExchange(long expected, long next) {
        return exchange(expected, next, Vm.VOLATILE);
    }

    public final long getPlain() {
        Vm.nextAccess(Vm.PLAIN);
        return value;
    }

    public final long getOpaque() {
        Vm.nextAccess(Vm.OPAQUE);
        return value;
    }

    public final long getAcquire() {
        Vm.nextAccess(Vm.ACQUIRE);
        return value;
    }

    public final void lazySet(long next) {
        setRelease(next);
    }

    public final void setPlain(long next) {
        Vm.nextAccess(Vm.PLAIN);
        value = next;
    }

    public final void setOpaque(long next) {
        Vm.nextAccess(Vm.OPAQUE);
        value = next;
    }

    public final void setRelease(long next) {
        Vm.nextAccess(Vm.RELEASE);
        value = next;
    }

    public final long compareAndExchangeAcquire(long expected, long next) {
        return exchange(expected, next, Vm.ACQUIRE);
    }

    public final long compareAndExchangeRelease(long expected, long next) {
        return exchange(expected, next, Vm.RELEASE);
    }

    public final boolean weakCompareAndSet(long expected, long next) {
        return tryToSet(expected, next, Vm.OPAQUE);
    }

    public final boolean weakCompareAndSetPlain(long expected, long next) {
        return tryToSet(expected, next, Vm.OPAQUE);
    }

    public final boolean weakCompareAndSetAcquire(long expected, long next) {
        return tryToSet(expected, next, Vm.ACQUIRE);
    }

    public final boolean weakCompareAndSetRelease(long expected, long next) {
        return tryToSet(expected, next, Vm.RELEASE);
    }

    public final boolean weakCompareAndSetVolatile(long expected, long next) {
        return tryToSet(expected, next, Vm.VOLATILE);
    }

    /** Even in plain mode an update is atomic, so that two of them do not race: it counts as opaque. */
    private boolean tryToSet(long expected, long next, int mode) {
        if (Vm.failsSpuriously()) {
            return false;
        }
        Vm.nextAccess(mode);
        return Vm.compareAndSet(this.value, expected, next);
    }

    private long exchange(long expected, long next, int mode) {
        while (true) {
            Vm.nextAccess(mode);
            long old = value;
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

    public final long getAndAdd(long delta) {
        while (true) {
            long old = value;
            Vm.keepTurn();
            if (Vm.compareAndSet(this.value, old, old + delta)) {
                return old;
            }
        }
    }

    public final long addAndGet(long delta) {
        return getAndAdd(delta) + delta;
    }

    public final long getAndIncrement() {
        return getAndAdd(1);
    }

    public final long getAndDecrement() {
        return getAndAdd(-1);
    }

    public final long incrementAndGet() {
        return getAndAdd(1) + 1;
    }

    public final long decrementAndGet() {
        return getAndAdd(-1) - 1;
    }

    public final long getAndUpdate(LongUnaryOperator function) {
        while (true) {
            long old = value;
            if (compareAndSet(old, function.applyAsLong(old))) {
                return old;
            }
        }
    }

    public final long updateAndGet(LongUnaryOperator function) {
        while (true) {
            long old = value;
            long next = function.applyAsLong(old);
            if (compareAndSet(old, next)) {
                return next;
            }
        }
    }

    public final long getAndAccumulate(long operand, LongBinaryOperator function) {
        return getAndUpdate(old -> function.applyAsLong(old, operand));
    }

    public final long accumulateAndGet(long operand, LongBinaryOperator function) {
        return updateAndGet(old -> function.applyAsLong(old, operand));
    }

    @Override
    public int intValue() {
        return (int) value;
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
