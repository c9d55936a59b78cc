package java.util.concurrent.atomic;

import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A volatile long with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "*"))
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
            if (compareAndSet(old, next)) {
                return old;
            }
        }
    }

    public final long compareAndExchange(long expected, long next) {
        while (true) {
            long old = value;
            if (old != expected || compareAndSet(old, next)) {
                return old;
            }
        }
    }

    // The weaker access modes are as strong as the volatile ones.
    public final long getPlain() {
        return value;
    }

    public final long getOpaque() {
        return value;
    }

    public final long getAcquire() {
        return value;
    }

    public final void lazySet(long next) {
        value = next;
    }

    public final void setPlain(long next) {
        value = next;
    }

    public final void setOpaque(long next) {
        value = next;
    }

    public final void setRelease(long next) {
        value = next;
    }

    public final boolean weakCompareAndSet(long expected, long next) {
        return compareAndSet(expected, next);
    }

    public final boolean weakCompareAndSetPlain(long expected, long next) {
        return compareAndSet(expected, next);
    }

    public final boolean weakCompareAndSetVolatile(long expected, long next) {
        return compareAndSet(expected, next);
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }

    public final long getAndAdd(long delta) {
        while (true) {
            long old = value;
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
