package java.util.concurrent;

import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A map with atomic updates. */
@Rules(is = Trait.THREAD_SAFE, calls = {
    @Calls(to = {"remove", "replace"}, does = {Effect.COMPARES, Effect.COMPARES_VALUES}),
    @Calls(to = {"get", "getOrDefault", "put", "putIfAbsent", "containsKey", "size", "isEmpty", "clear", "merge",
        "compute", "computeIfAbsent", "computeIfPresent", "forEach(java.util.function.BiConsumer)"},
        does = Effect.COMPARES),
})
@Concurrent
public interface ConcurrentMap<K, V> extends Map<K, V> {
    @Override
    V putIfAbsent(K key, V value);

    @Override
    boolean remove(Object key, Object value);

    @Override
    boolean replace(K key, V expected, V value);

    @Override
    V replace(K key, V value);

    @Override
    default V getOrDefault(Object key, V fallback) {
        V value = get(key);
        return value != null ? value : fallback;
    }

    @Override
    default V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        V value = get(key);
        if (value != null) {
            return value;
        }
        value = function.apply(key);
        V rival = value == null ? null : putIfAbsent(key, value);
        return rival != null ? rival : value;
    }

    @Override
    default V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return compute(key, (same, old) -> old == null ? null : function.apply(key, old));
    }

    @Override
    default V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        Objects.requireNonNull(value);
        Objects.requireNonNull(function);
        return compute(key, (same, old) -> old == null ? value : function.apply(old, value));
    }

    @Override
    default V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        while (true) {
            V old = get(key);
            V value = function.apply(key, old);
            boolean stored =
                    old == null
                            ? value == null || putIfAbsent(key, value) == null
                            : value == null ? remove(key, old) : replace(key, old, value);
            if (stored) {
                return value;
            }
        }
    }

    @Override
    default void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        forEach(
                (key, seen) -> {
                    V old = seen;
                    while (old != null && !replace(key, old, function.apply(key, old))) {
                        old = get(key);
                    }
                });
    }
}
