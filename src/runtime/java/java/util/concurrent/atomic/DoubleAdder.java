package java.util.concurrent.atomic;

import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** A sum of double values that threads add to without being ordered by it. */
@Concurrent
public class DoubleAdder extends Number {
    private final Gate gate = new Gate(this);
    private double total;

    public DoubleAdder() {}

    public void add(double amount) {
        synchronized (gate) {
            total += amount;
        }
    }

    public double sum() {
        Vm.assume(Adders.ATOMIC_TOTAL);
        synchronized (gate) {
            return total;
        }
    }

    public double sumThenReset() {
        Vm.assume(Adders.ATOMIC_TOTAL);
        synchronized (gate) {
            double old = total;
            total = 0;
            return old;
        }
    }

    public void reset() {
        sumThenReset();
    }

    @Override
    public int intValue() {
        return (int) sum();
    }

    @Override
    public long longValue() {
        return (long) sum();
    }

    @Override
    public float floatValue() {
        return (float) sum();
    }

    @Override
    public double doubleValue() {
        return sum();
    }

    @Override
    public String toString() {
        return String.valueOf(sum());
    }
}
