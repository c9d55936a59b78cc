package java.lang;

import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A value for each class, computed at its first use. Threads may compute it twice, and then all get the same one. */
public abstract class ClassValue<T> {
    /** By name, since one loader has all classes. */
    private final ConcurrentHashMap<String, Optional<T>> values = new ConcurrentHashMap<>();

    protected ClassValue() {}

    protected abstract T computeValue(Class<?> type);

    public T get(Class<?> type) {
        Optional<T> known = values.get(type.getName());
        if (known == null) {
            Optional<T> computed = Optional.ofNullable(computeValue(type));
            known = values.putIfAbsent(type.getName(), computed);
            known = known == null ? computed : known;
        }
        return known.orElse(null);
    }

    public void remove(Class<?> type) {
        values.remove(type.getName());
    }
}
