package java.util.concurrent.atomic;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import jtvm.lang.Memory;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** Atomic updates of a volatile reference field of any object of a class. */
@Concurrent
public abstract class AtomicReferenceFieldUpdater<T, V> {
    protected AtomicReferenceFieldUpdater() {}

    public static <U, W> AtomicReferenceFieldUpdater<U, W> newUpdater(Class<U> type, Class<W> valueType, String name) {
        UpdatedField field = new UpdatedField(type, name);
        if (field.type != valueType) {
            throw new ClassCastException();
        }
        if (valueType.isPrimitive()) {
            throw new IllegalArgumentException("Must be reference type");
        }
        return new OfField<>(field.checkedVolatile());
    }

    public abstract V get(T object);

    public abstract void set(T object, V value);

    public abstract void lazySet(T object, V value);

    public abstract boolean compareAndSet(T object, V expected, V value);

    public abstract boolean weakCompareAndSet(T object, V expected, V value);

    public V getAndSet(T object, V value) {
        return getAndUpdate(object, old -> value);
    }

    public final V getAndUpdate(T object, UnaryOperator<V> function) {
        return update(object, function, false);
    }

    public final V updateAndGet(T object, UnaryOperator<V> function) {
        return update(object, function, true);
    }

    public final V getAndAccumulate(T object, V operand, BinaryOperator<V> function) {
        return getAndUpdate(object, old -> function.apply(old, operand));
    }

    public final V accumulateAndGet(T object, V operand, BinaryOperator<V> function) {
        return updateAndGet(object, old -> function.apply(old, operand));
    }

    private V update(T object, UnaryOperator<V> function, boolean givesNew) {
        while (true) {
            V old = get(object);
            V next = function.apply(old);
            if (compareAndSet(object, old, next)) {
                return givesNew ? next : old;
            }
        }
    }

    private static final class OfField<T, V> extends AtomicReferenceFieldUpdater<T, V> {
        private final UpdatedField field;

        OfField(UpdatedField field) {
            this.field = field;
        }

        @Override
        public V get(T object) {
            return (V) Memory.getReference(field.holder(object), field.offset, Vm.VOLATILE);
        }

        @Override
        public void set(T object, V value) {
            Memory.setReference(field.holder(object), field.offset, value, Vm.VOLATILE);
        }

        @Override
        public void lazySet(T object, V value) {
            Memory.setReference(field.holder(object), field.offset, value, Vm.RELEASE);
        }

        @Override
        public boolean compareAndSet(T object, V expected, V value) {
            return Memory.compareAndSetReference(field.holder(object), field.offset, expected, value, Vm.VOLATILE);
        }

        @Override
        public boolean weakCompareAndSet(T object, V expected, V value) {
            Object holder = field.holder(object);
            return !Vm.failsSpuriously() && Memory.compareAndSetReference(holder, field.offset, expected, value, Vm.PLAIN);
        }

        @Override
        public V getAndSet(T object, V value) {
            return (V) Memory.replaceReference(field.holder(object), field.offset, value, Vm.VOLATILE);
        }
    }
}
