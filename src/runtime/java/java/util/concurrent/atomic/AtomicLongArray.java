package java.util.concurrent.atomic;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** An array of volatile long elements with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = {
    "<init>", "get", "set", "getAndSet", "compareAndSet", "compareAndExchange",
    "weakCompareAndSetVolatile", "getAndUpdate", "updateAndGet", "getAndAccumulate", "accumulateAndGet",
    "getAndIncrement", "getAndDecrement", "getAndAdd", "incrementAndGet", "decrementAndGet", "addAndGet", "length"}))
@Concurrent
public class AtomicLongArray implements Serializable {
    private final AtomicLong[] cells;

    public AtomicLongArray(int length) {
        cells = new AtomicLong[length];
        for (int i = 0; i < length; i++) {
            cells[i] = new AtomicLong();
        }
    }

    public AtomicLongArray(long[] initial) {
        cells = new AtomicLong[initial.length];
        for (int i = 0; i < initial.length; i++) {
            cells[i] = new AtomicLong(initial[i]);
        }
    }

    public final int length() {
        return cells.length;
    }

    public final long get(int index) {
        return cells[index].get();
    }

    public final void set(int index, long value) {
        cells[index].set(value);
    }

    public final void lazySet(int index, long value) {
        cells[index].lazySet(value);
    }

    public final long getAndSet(int index, long value) {
        return cells[index].getAndSet(value);
    }

    public final boolean compareAndSet(int index, long expected, long value) {
        return cells[index].compareAndSet(expected, value);
    }

    public final long compareAndExchange(int index, long expected, long value) {
        return cells[index].compareAndExchange(expected, value);
    }

    public final long getPlain(int index) {
        return cells[index].getPlain();
    }

    public final long getOpaque(int index) {
        return cells[index].getOpaque();
    }

    public final long getAcquire(int index) {
        return cells[index].getAcquire();
    }

    public final void setPlain(int index, long value) {
        cells[index].setPlain(value);
    }

    public final void setOpaque(int index, long value) {
        cells[index].setOpaque(value);
    }

    public final void setRelease(int index, long value) {
        cells[index].setRelease(value);
    }

    public final long compareAndExchangeAcquire(int index, long expected, long value) {
        return cells[index].compareAndExchangeAcquire(expected, value);
    }

    public final long compareAndExchangeRelease(int index, long expected, long value) {
        return cells[index].compareAndExchangeRelease(expected, value);
    }

    public final boolean weakCompareAndSet(int index, long expected, long value) {
        return cells[index].weakCompareAndSet(expected, value);
    }

    public final boolean weakCompareAndSetPlain(int index, long expected, long value) {
        return cells[index].weakCompareAndSetPlain(expected, value);
    }

    public final boolean weakCompareAndSetAcquire(int index, long expected, long value) {
        return cells[index].weakCompareAndSetAcquire(expected, value);
    }

    public final boolean weakCompareAndSetRelease(int index, long expected, long value) {
        return cells[index].weakCompareAndSetRelease(expected, value);
    }

    public final boolean weakCompareAndSetVolatile(int index, long expected, long value) {
        return cells[index].weakCompareAndSetVolatile(expected, value);
    }

    public final long getAndUpdate(int index, LongUnaryOperator function) {
        return cells[index].getAndUpdate(function);
    }

    public final long updateAndGet(int index, LongUnaryOperator function) {
        return cells[index].updateAndGet(function);
    }

    public final long getAndAccumulate(int index, long operand, LongBinaryOperator function) {
        return cells[index].getAndAccumulate(operand, function);
    }

    public final long accumulateAndGet(int index, long operand, LongBinaryOperator function) {
        return cells[index].accumulateAndGet(operand, function);
    }

    @Override
    public String toString() {
        return Arrays.toString(cells);
    }

    public final long getAndIncrement(int index) {
        return cells[index].getAndIncrement();
    }

    public final long getAndDecrement(int index) {
        return cells[index].getAndDecrement();
    }

    public final long incrementAndGet(int index) {
        return cells[index].incrementAndGet();
    }

    public final long decrementAndGet(int index) {
        return cells[index].decrementAndGet();
    }

    public final long getAndAdd(int index, long delta) {
        return cells[index].getAndAdd(delta);
    }

    public long addAndGet(int index, long delta) {
        return cells[index].addAndGet(delta);
    }
}
