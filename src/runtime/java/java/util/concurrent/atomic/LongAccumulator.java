package java.util.concurrent.atomic;

import java.util.function.LongBinaryOperator;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** A long that threads combine values into without being ordered by it. */
@Concurrent
public class LongAccumulator extends Number {
    private final Gate gate = new Gate(this);
    private final LongBinaryOperator function;
    private final long identity;
    private long value;

    public LongAccumulator(LongBinaryOperator function, long identity) {
        this.function = function;
        this.identity = identity;
        getThenReset();
    }

    public void accumulate(long operand) {
        synchronized (gate) {
            value = function.applyAsLong(value, operand);
        }
    }

    public long get() {
        Vm.assume(Adders.ATOMIC_TOTAL);
        synchronized (gate) {
            return value;
        }
    }

    public long getThenReset() {
        Vm.assume(Adders.ATOMIC_TOTAL);
        synchronized (gate) {
            long old = value;
            value = identity;
            return old;
        }
    }

    public void reset() {
        getThenReset();
    }

    @Override
    public int intValue() {
        return (int) get();
    }

    @Override
    public long longValue() {
        return get();
    }

    @Override
    public float floatValue() {
        return (float) get();
    }

    @Override
    public double doubleValue() {
        return get();
    }

    @Override
    public String toString() {
        return String.valueOf(get());
    }
}
