package java.util.concurrent.atomic;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** An array of volatile reference elements with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = {
    "<init>", "get", "set", "getAndSet", "compareAndSet", "compareAndExchange",
    "weakCompareAndSetVolatile", "getAndUpdate", "updateAndGet", "getAndAccumulate", "accumulateAndGet", "length"}))
@Concurrent
public class AtomicReferenceArray<E> implements Serializable {
    private final AtomicReference<E>[] cells;

    public AtomicReferenceArray(int length) {
        cells = new AtomicReference[length];
        for (int i = 0; i < length; i++) {
            cells[i] = new AtomicReference<E>();
        }
    }

    public AtomicReferenceArray(E[] initial) {
        cells = new AtomicReference[initial.length];
        for (int i = 0; i < initial.length; i++) {
            cells[i] = new AtomicReference<E>(initial[i]);
        }
    }

    public final int length() {
        return cells.length;
    }

    public final E get(int index) {
        return cells[index].get();
    }

    public final void set(int index, E value) {
        cells[index].set(value);
    }

    public final void lazySet(int index, E value) {
        cells[index].lazySet(value);
    }

    public final E getAndSet(int index, E value) {
        return cells[index].getAndSet(value);
    }

    public final boolean compareAndSet(int index, E expected, E value) {
        return cells[index].compareAndSet(expected, value);
    }

    public final E compareAndExchange(int index, E expected, E value) {
        return cells[index].compareAndExchange(expected, value);
    }

    public final E getPlain(int index) {
        return cells[index].getPlain();
    }

    public final E getOpaque(int index) {
        return cells[index].getOpaque();
    }

    public final E getAcquire(int index) {
        return cells[index].getAcquire();
    }

    public final void setPlain(int index, E value) {
        cells[index].setPlain(value);
    }

    public final void setOpaque(int index, E value) {
        cells[index].setOpaque(value);
    }

    public final void setRelease(int index, E value) {
        cells[index].setRelease(value);
    }

    public final E compareAndExchangeAcquire(int index, E expected, E value) {
        return cells[index].compareAndExchangeAcquire(expected, value);
    }

    public final E compareAndExchangeRelease(int index, E expected, E value) {
        return cells[index].compareAndExchangeRelease(expected, value);
    }

    public final boolean weakCompareAndSet(int index, E expected, E value) {
        return cells[index].weakCompareAndSet(expected, value);
    }

    public final boolean weakCompareAndSetPlain(int index, E expected, E value) {
        return cells[index].weakCompareAndSetPlain(expected, value);
    }

    public final boolean weakCompareAndSetAcquire(int index, E expected, E value) {
        return cells[index].weakCompareAndSetAcquire(expected, value);
    }

    public final boolean weakCompareAndSetRelease(int index, E expected, E value) {
        return cells[index].weakCompareAndSetRelease(expected, value);
    }

    public final boolean weakCompareAndSetVolatile(int index, E expected, E value) {
        return cells[index].weakCompareAndSetVolatile(expected, value);
    }

    public final E getAndUpdate(int index, UnaryOperator<E> function) {
        return cells[index].getAndUpdate(function);
    }

    public final E updateAndGet(int index, UnaryOperator<E> function) {
        return cells[index].updateAndGet(function);
    }

    public final E getAndAccumulate(int index, E operand, BinaryOperator<E> function) {
        return cells[index].getAndAccumulate(operand, function);
    }

    public final E accumulateAndGet(int index, E operand, BinaryOperator<E> function) {
        return cells[index].accumulateAndGet(operand, function);
    }

    @Override
    public String toString() {
        return Arrays.toString(cells);
    }
}
