package java.util.concurrent.atomic;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** An array of volatile int elements with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = {
    "<init>", "get", "set", "getAndSet", "compareAndSet", "compareAndExchange",
    "weakCompareAndSetVolatile", "getAndUpdate", "updateAndGet", "getAndAccumulate", "accumulateAndGet",
    "getAndIncrement", "getAndDecrement", "getAndAdd", "incrementAndGet", "decrementAndGet", "addAndGet", "length"}))
@Concurrent
public class AtomicIntegerArray implements Serializable {
    private final AtomicInteger[] cells;

    public AtomicIntegerArray(int length) {
        cells = new AtomicInteger[length];
        for (int i = 0; i < length; i++) {
            cells[i] = new AtomicInteger();
        }
    }

    public AtomicIntegerArray(int[] initial) {
        cells = new AtomicInteger[initial.length];
        for (int i = 0; i < initial.length; i++) {
            cells[i] = new AtomicInteger(initial[i]);
        }
    }

    public final int length() {
        return cells.length;
    }

    public final int get(int index) {
        return cells[index].get();
    }

    public final void set(int index, int value) {
        cells[index].set(value);
    }

    public final void lazySet(int index, int value) {
        cells[index].lazySet(value);
    }

    public final int getAndSet(int index, int value) {
        return cells[index].getAndSet(value);
    }

    public final boolean compareAndSet(int index, int expected, int value) {
        return cells[index].compareAndSet(expected, value);
    }

    public final int compareAndExchange(int index, int expected, int value) {
        return cells[index].compareAndExchange(expected, value);
    }

    public final int getPlain(int index) {
        return cells[index].getPlain();
    }

    public final int getOpaque(int index) {
        return cells[index].getOpaque();
    }

    public final int getAcquire(int index) {
        return cells[index].getAcquire();
    }

    public final void setPlain(int index, int value) {
        cells[index].setPlain(value);
    }

    public final void setOpaque(int index, int value) {
        cells[index].setOpaque(value);
    }

    public final void setRelease(int index, int value) {
        cells[index].setRelease(value);
    }

    public final int compareAndExchangeAcquire(int index, int expected, int value) {
        return cells[index].compareAndExchangeAcquire(expected, value);
    }

    public final int compareAndExchangeRelease(int index, int expected, int value) {
        return cells[index].compareAndExchangeRelease(expected, value);
    }

    public final boolean weakCompareAndSet(int index, int expected, int value) {
        return cells[index].weakCompareAndSet(expected, value);
    }

    public final boolean weakCompareAndSetPlain(int index, int expected, int value) {
        return cells[index].weakCompareAndSetPlain(expected, value);
    }

    public final boolean weakCompareAndSetAcquire(int index, int expected, int value) {
        return cells[index].weakCompareAndSetAcquire(expected, value);
    }

    public final boolean weakCompareAndSetRelease(int index, int expected, int value) {
        return cells[index].weakCompareAndSetRelease(expected, value);
    }

    public final boolean weakCompareAndSetVolatile(int index, int expected, int value) {
        return cells[index].weakCompareAndSetVolatile(expected, value);
    }

    public final int getAndUpdate(int index, IntUnaryOperator function) {
        return cells[index].getAndUpdate(function);
    }

    public final int updateAndGet(int index, IntUnaryOperator function) {
        return cells[index].updateAndGet(function);
    }

    public final int getAndAccumulate(int index, int operand, IntBinaryOperator function) {
        return cells[index].getAndAccumulate(operand, function);
    }

    public final int accumulateAndGet(int index, int operand, IntBinaryOperator function) {
        return cells[index].accumulateAndGet(operand, function);
    }

    @Override
    public String toString() {
        return Arrays.toString(cells);
    }

    public final int getAndIncrement(int index) {
        return cells[index].getAndIncrement();
    }

    public final int getAndDecrement(int index) {
        return cells[index].getAndDecrement();
    }

    public final int incrementAndGet(int index) {
        return cells[index].incrementAndGet();
    }

    public final int decrementAndGet(int index) {
        return cells[index].decrementAndGet();
    }

    public final int getAndAdd(int index, int delta) {
        return cells[index].getAndAdd(delta);
    }

    public final int addAndGet(int index, int delta) {
        return cells[index].addAndGet(delta);
    }
}
