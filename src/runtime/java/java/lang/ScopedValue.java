package java.lang;

import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Supplier;
import jtvm.lang.Binding;
import jtvm.lang.Extent;

/** A value that a thread has for the length of a call, and that the subtasks which it forks there have too. */
public final class ScopedValue<T> {
    /** A computation that may throw. */
    @FunctionalInterface
    public interface CallableOp<T, X extends Throwable> {
        T call() throws X;
    }

    /** Values that are ready to be bound. */
    public static final class Carrier {
        private final Binding bindings;

        private Carrier(Binding bindings) {
            this.bindings = bindings;
        }

        public <T> Carrier where(ScopedValue<T> key, T value) {
            return new Carrier(new Binding(Objects.requireNonNull(key), value, bindings));
        }

        public <T> T get(ScopedValue<T> key) {
            Binding found = Binding.find(bindings, Objects.requireNonNull(key));
            if (found == null) {
                throw new NoSuchElementException("No mapping present");
            }
            return (T) found.value;
        }

        public <R, X extends Throwable> R call(CallableOp<? extends R, X> operation) throws X {
            Objects.requireNonNull(operation);
            Extent extent = Extent.ofCaller();
            return extent.with(bindings.before(extent.bindings), operation);
        }

        public void run(Runnable operation) {
            Objects.requireNonNull(operation);
            call(() -> {
                operation.run();
                return null;
            });
        }
    }

    private ScopedValue() {}

    public static <T> ScopedValue<T> newInstance() {
        return new ScopedValue<>();
    }

    public static <T> Carrier where(ScopedValue<T> key, T value) {
        return new Carrier(null).where(key, value);
    }

    public T get() {
        Binding found = binding();
        if (found == null) {
            throw new NoSuchElementException("ScopedValue not bound");
        }
        return (T) found.value;
    }

    public boolean isBound() {
        return binding() != null;
    }

    public T orElse(T other) {
        Objects.requireNonNull(other);
        return isBound() ? get() : other;
    }

    public <X extends Throwable> T orElseThrow(Supplier<? extends X> failure) throws X {
        Objects.requireNonNull(failure);
        if (!isBound()) {
            throw failure.get();
        }
        return get();
    }

    private Binding binding() {
        return Binding.find(Extent.ofCaller().bindings, this);
    }
}
