package java.util.concurrent.atomic;

import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import jtvm.lang.Memory;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** Atomic updates of a volatile int field of any object of a class. */
@Concurrent
public abstract class AtomicIntegerFieldUpdater<T> {
    protected AtomicIntegerFieldUpdater() {}

    public static <U> AtomicIntegerFieldUpdater<U> newUpdater(Class<U> type, String name) {
        UpdatedField field = new UpdatedField(type, name);
        if (field.type != int.class) {
            throw new IllegalArgumentException("Must be integer type");
        }
        return new OfField<>(field.checkedVolatile());
    }

    public abstract int get(T object);

    public abstract void set(T object, int value);

    public abstract void lazySet(T object, int value);

    public abstract boolean compareAndSet(T object, int expected, int value);

    public abstract boolean weakCompareAndSet(T object, int expected, int value);

    public int getAndSet(T object, int value) {
        return getAndUpdate(object, old -> value);
    }

    public int getAndAdd(T object, int delta) {
        return getAndUpdate(object, old -> old + delta);
    }

    public int getAndIncrement(T object) {
        return getAndAdd(object, 1);
    }

    public int getAndDecrement(T object) {
        return getAndAdd(object, -1);
    }

    public int addAndGet(T object, int delta) {
        return getAndAdd(object, delta) + delta;
    }

    public int incrementAndGet(T object) {
        return addAndGet(object, 1);
    }

    public int decrementAndGet(T object) {
        return addAndGet(object, -1);
    }

    public final int getAndUpdate(T object, IntUnaryOperator function) {
        return update(object, function, false);
    }

    public final int updateAndGet(T object, IntUnaryOperator function) {
        return update(object, function, true);
    }

    public final int getAndAccumulate(T object, int operand, IntBinaryOperator function) {
        return getAndUpdate(object, old -> function.applyAsInt(old, operand));
    }

    public final int accumulateAndGet(T object, int operand, IntBinaryOperator function) {
        return updateAndGet(object, old -> function.applyAsInt(old, operand));
    }

    private int update(T object, IntUnaryOperator function, boolean givesNew) {
        while (true) {
            int old = get(object);
            int next = function.applyAsInt(old);
            if (compareAndSet(object, old, next)) {
                return givesNew ? next : old;
            }
        }
    }

    private static final class OfField<T> extends AtomicIntegerFieldUpdater<T> {
        private final UpdatedField field;

        OfField(UpdatedField field) {
            this.field = field;
        }

        @Override
        public int get(T object) {
            return (int) Memory.getBits(field.holder(object), field.offset, Integer.BYTES, Vm.VOLATILE);
        }

        @Override
        public void set(T object, int value) {
            Memory.setBits(field.holder(object), field.offset, Integer.BYTES, value, Vm.VOLATILE);
        }

        @Override
        public void lazySet(T object, int value) {
            Memory.setBits(field.holder(object), field.offset, Integer.BYTES, value, Vm.RELEASE);
        }

        @Override
        public boolean compareAndSet(T object, int expected, int value) {
            return Memory.compareAndSetBits(field.holder(object), field.offset, Integer.BYTES, expected, value, Vm.VOLATILE);
        }

        @Override
        public boolean weakCompareAndSet(T object, int expected, int value) {
            Object holder = field.holder(object);
            return !Vm.failsSpuriously()
                    && Memory.compareAndSetBits(holder, field.offset, Integer.BYTES, expected, value, Vm.PLAIN);
        }

        @Override
        public int getAndSet(T object, int value) {
            return (int) Memory.updateBits(field.holder(object), field.offset, Integer.BYTES, Memory.REPLACE, value, Vm.VOLATILE);
        }

        @Override
        public int getAndAdd(T object, int delta) {
            return (int) Memory.updateBits(field.holder(object), field.offset, Integer.BYTES, Memory.ADD, delta, Vm.VOLATILE);
        }
    }
}
