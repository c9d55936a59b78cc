package java.util.concurrent.atomic;

import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import jtvm.lang.Memory;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** Atomic updates of a volatile long field of any object of a class. */
@Concurrent
public abstract class AtomicLongFieldUpdater<T> {
    protected AtomicLongFieldUpdater() {}

    public static <U> AtomicLongFieldUpdater<U> newUpdater(Class<U> type, String name) {
        UpdatedField field = new UpdatedField(type, name);
        if (field.type != long.class) {
            throw new IllegalArgumentException("Must be long type");
        }
        return new OfField<>(field.checkedVolatile());
    }

    public abstract long get(T object);

    public abstract void set(T object, long value);

    public abstract void lazySet(T object, long value);

    public abstract boolean compareAndSet(T object, long expected, long value);

    public abstract boolean weakCompareAndSet(T object, long expected, long value);

    public long getAndSet(T object, long value) {
        return getAndUpdate(object, old -> value);
    }

    public long getAndAdd(T object, long delta) {
        return getAndUpdate(object, old -> old + delta);
    }

    public long getAndIncrement(T object) {
        return getAndAdd(object, 1);
    }

    public long getAndDecrement(T object) {
        return getAndAdd(object, -1);
    }

    public long addAndGet(T object, long delta) {
        return getAndAdd(object, delta) + delta;
    }

    public long incrementAndGet(T object) {
        return addAndGet(object, 1);
    }

    public long decrementAndGet(T object) {
        return addAndGet(object, -1);
    }

    public final long getAndUpdate(T object, LongUnaryOperator function) {
        return update(object, function, false);
    }

    public final long updateAndGet(T object, LongUnaryOperator function) {
        return update(object, function, true);
    }

    public final long getAndAccumulate(T object, long operand, LongBinaryOperator function) {
        return getAndUpdate(object, old -> function.applyAsLong(old, operand));
    }

    public final long accumulateAndGet(T object, long operand, LongBinaryOperator function) {
        return updateAndGet(object, old -> function.applyAsLong(old, operand));
    }

    private long update(T object, LongUnaryOperator function, boolean givesNew) {
        while (true) {
            long old = get(object);
            long next = function.applyAsLong(old);
            if (compareAndSet(object, old, next)) {
                return givesNew ? next : old;
            }
        }
    }

    private static final class OfField<T> extends AtomicLongFieldUpdater<T> {
        private final UpdatedField field;

        OfField(UpdatedField field) {
            this.field = field;
        }

        @Override
        public long get(T object) {
            return Memory.getBits(field.holder(object), field.offset, Long.BYTES, Vm.VOLATILE);
        }

        @Override
        public void set(T object, long value) {
            Memory.setBits(field.holder(object), field.offset, Long.BYTES, value, Vm.VOLATILE);
        }

        @Override
        public void lazySet(T object, long value) {
            Memory.setBits(field.holder(object), field.offset, Long.BYTES, value, Vm.RELEASE);
        }

        @Override
        public boolean compareAndSet(T object, long expected, long value) {
            return Memory.compareAndSetBits(field.holder(object), field.offset, Long.BYTES, expected, value, Vm.VOLATILE);
        }

        @Override
        public boolean weakCompareAndSet(T object, long expected, long value) {
            Object holder = field.holder(object);
            return !Vm.failsSpuriously()
                    && Memory.compareAndSetBits(holder, field.offset, Long.BYTES, expected, value, Vm.PLAIN);
        }

        @Override
        public long getAndSet(T object, long value) {
            return Memory.updateBits(field.holder(object), field.offset, Long.BYTES, Memory.REPLACE, value, Vm.VOLATILE);
        }

        @Override
        public long getAndAdd(T object, long delta) {
            return Memory.updateBits(field.holder(object), field.offset, Long.BYTES, Memory.ADD, delta, Vm.VOLATILE);
        }
    }
}
