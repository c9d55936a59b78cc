package java.util.concurrent.atomic;

import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A volatile int with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "*"))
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
            if (compareAndSet(old, next)) {
                return old;
            }
        }
    }

    public final int compareAndExchange(int expected, int next) {
        while (true) {
            int old = value;
            if (old != expected || compareAndSet(old, next)) {
                return old;
            }
        }
    }

    // The weaker access modes are as strong as the volatile ones.
    public final int getPlain() {
        return value;
    }

    public final int getOpaque() {
        return value;
    }

    public final int getAcquire() {
        return value;
    }

    public final void lazySet(int next) {
        value = next;
    }

    public final void setPlain(int next) {
        value = next;
    }

    public final void setOpaque(int next) {
        value = next;
    }

    public final void setRelease(int next) {
        value = next;
    }

    public final boolean weakCompareAndSet(int expected, int next) {
        return compareAndSet(expected, next);
    }

    public final boolean weakCompareAndSetPlain(int expected, int next) {
        return compareAndSet(expected, next);
    }

    public final boolean weakCompareAndSetVolatile(int expected, int next) {
        return compareAndSet(expected, next);
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }

    public final int getAndAdd(int delta) {
        while (true) {
            int old = value;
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
