package java.util.concurrent.atomic;

import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** A sum of long values that threads add to without being ordered by it. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "*"))
@Concurrent
public class LongAdder extends Number {
    private final Gate gate = new Gate(this);
    private long total;

    public LongAdder() {}

    public void add(long amount) {
        synchronized (gate) {
            total += amount;
        }
    }

    public long sum() {
        Vm.assume(Adders.ATOMIC_TOTAL);
        synchronized (gate) {
            return total;
        }
    }

    public long sumThenReset() {
        Vm.assume(Adders.ATOMIC_TOTAL);
        synchronized (gate) {
            long old = total;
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
        return sum();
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

    public void increment() {
        add(1);
    }

    public void decrement() {
        add(-1);
    }
}
