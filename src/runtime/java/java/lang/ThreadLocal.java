package java.lang;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** A variable with one value for each thread. */
public class ThreadLocal<T> {
    private final Key key = new Key(this);

    /** Identifies a variable even if its class overrides equals. */
    static final class Key {
        final ThreadLocal<Object> variable;

        Key(ThreadLocal<?> variable) {
            this.variable = (ThreadLocal<Object>) variable;
        }
    }

    public ThreadLocal() {}

    public static <S> ThreadLocal<S> withInitial(Supplier<? extends S> supplier) {
        Objects.requireNonNull(supplier);
        return new ThreadLocal<S>() {
            @Override
            protected S initialValue() {
                return supplier.get();
            }
        };
    }

    protected T initialValue() {
        return null;
    }

    public T get() {
        HashMap<Key, Object> values = values();
        Object value = values.get(key);
        if (value == null && !values.containsKey(key)) {
            value = initialValue();
            values.put(key, value);
        }
        return (T) value;
    }

    public void set(T value) {
        values().put(key, value);
    }

    public void remove() {
        values().remove(key);
    }

    static HashMap<Key, Object> inherit(HashMap<Key, Object> parent) {
        HashMap<Key, Object> child = new HashMap<>();
        for (Map.Entry<Key, Object> entry : parent.entrySet()) {
            if (entry.getKey().variable instanceof InheritableThreadLocal<Object> variable) {
                child.put(entry.getKey(), variable.childValue(entry.getValue()));
            }
        }
        return child;
    }

    private static HashMap<Key, Object> values() {
        Thread thread = Thread.currentThread();
        if (thread.locals == null) {
            thread.locals = new HashMap<>();
        }
        return thread.locals;
    }
}
