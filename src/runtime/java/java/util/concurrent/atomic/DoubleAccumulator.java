package java.util.concurrent.atomic;

import java.util.function.DoubleBinaryOperator;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** A double that threads combine values into without being ordered by it. */
@Concurrent
public class DoubleAccumulator extends Number {
    private final Gate gate = new Gate(this);
    private final DoubleBinaryOperator function;
    private final double identity;
    private double value;

    public DoubleAccumulator(DoubleBinaryOperator function, double identity) {
        this.function = function;
        this.identity = identity;
        getThenReset();
    }

    public void accumulate(double operand) {
        synchronized (gate) {
            value = function.applyAsDouble(value, operand);
        }
    }

    public double get() {
        Vm.assume(Adders.ATOMIC_TOTAL);
        synchronized (gate) {
            return value;
        }
    }

    public double getThenReset() {
        Vm.assume(Adders.ATOMIC_TOTAL);
        synchronized (gate) {
            double old = value;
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
        return (long) get();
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
