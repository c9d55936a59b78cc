package java.util.concurrent.atomic;

import java.io.Serializable;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A volatile reference with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = "*"))
@Concurrent
public class AtomicReference<V> implements Serializable {
    private volatile V value;

    public AtomicReference() {}

    public AtomicReference(V initial) {
        value = initial;
    }

    public final V get() {
        return value;
    }

    public final void set(V next) {
        value = next;
    }

    public final boolean compareAndSet(V expected, V next) {
        return Vm.compareAndSet(this.value, expected, next);
    }

    public final V getAndSet(V next) {
        while (true) {
            V old = value;
            if (compareAndSet(old, next)) {
                return old;
            }
        }
    }

    public final V compareAndExchange(V expected, V next) {
        while (true) {
            V old = value;
            if (old != expected || compareAndSet(old, next)) {
                return old;
            }
        }
    }

    // The weaker access modes are as strong as the volatile ones.
    public final V getPlain() {
        return value;
    }

    public final V getOpaque() {
        return value;
    }

    public final V getAcquire() {
        return value;
    }

    public final void lazySet(V next) {
        value = next;
    }

    public final void setPlain(V next) {
        value = next;
    }

    public final void setOpaque(V next) {
        value = next;
    }

    public final void setRelease(V next) {
        value = next;
    }

    public final boolean weakCompareAndSet(V expected, V next) {
        return compareAndSet(expected, next);
    }

    public final boolean weakCompareAndSetPlain(V expected, V next) {
        return compareAndSet(expected, next);
    }

    public final boolean weakCompareAndSetVolatile(V expected, V next) {
        return compareAndSet(expected, next);
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }

    public final V getAndUpdate(UnaryOperator<V> function) {
        while (true) {
            V old = value;
            if (compareAndSet(old, function.apply(old))) {
                return old;
            }
        }
    }

    public final V updateAndGet(UnaryOperator<V> function) {
        while (true) {
            V old = value;
            V next = function.apply(old);
            if (compareAndSet(old, next)) {
                return next;
            }
        }
    }

    public final V getAndAccumulate(V operand, BinaryOperator<V> function) {
        return getAndUpdate(old -> function.apply(old, operand));
    }

    public final V accumulateAndGet(V operand, BinaryOperator<V> function) {
        return updateAndGet(old -> function.apply(old, operand));
    }
}
