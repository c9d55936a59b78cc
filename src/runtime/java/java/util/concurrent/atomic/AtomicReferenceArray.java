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
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "*"))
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
        cells[index].set(value);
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
