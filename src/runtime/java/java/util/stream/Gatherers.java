package java.util.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Gatherer.Downstream;
import java.util.stream.Gatherer.Integrator;
import jtvm.util.FrozenList;

/** The usual gatherers. */
public final class Gatherers {
    private Gatherers() {}

    public static <T> Gatherer<T, ?, List<T>> windowFixed(int size) {
        checkWindow(size);
        Integrator.Greedy<List<T>, T, List<T>> add = (window, element, downstream) -> {
            window.add(element);
            return window.size() < size || flush(window, downstream);
        };
        return Gatherer.<T, List<T>, List<T>>ofSequential(ArrayList::new, add, (window, downstream) -> {
            if (!window.isEmpty() && !downstream.isRejecting()) {
                flush(window, downstream);
            }
        });
    }

    public static <T> Gatherer<T, ?, List<T>> windowSliding(int size) {
        checkWindow(size);
        Integrator.Greedy<List<T>, T, List<T>> slide = (window, element, downstream) -> {
            if (window.size() == size) {
                window.removeFirst();
            }
            window.add(element);
            return window.size() < size || downstream.push(FrozenList.<T>ofNullable(window.toArray()));
        };
        // A stream that is shorter than the window gives one window of all its elements.
        return Gatherer.<T, List<T>, List<T>>ofSequential(ArrayList::new, slide, (window, downstream) -> {
            if (!window.isEmpty() && window.size() < size && !downstream.isRejecting()) {
                flush(window, downstream);
            }
        });
    }

    public static <T, R> Gatherer<T, ?, R> fold(
            Supplier<R> initial, BiFunction<? super R, ? super T, ? extends R> folder) {
        Objects.requireNonNull(initial, "'initial' must not be null");
        Objects.requireNonNull(folder, "'folder' must not be null");
        Integrator.Greedy<Total<R>, T, R> add = (total, element, downstream) -> {
            total.value = folder.apply(total.value, element);
            return true;
        };
        return Gatherer.<T, Total<R>, R>ofSequential(
                () -> new Total<>(initial.get()), add, (total, downstream) -> downstream.push(total.value));
    }

    public static <T, R> Gatherer<T, ?, R> scan(
            Supplier<R> initial, BiFunction<? super R, ? super T, ? extends R> scanner) {
        Objects.requireNonNull(initial, "'initial' must not be null");
        Objects.requireNonNull(scanner, "'scanner' must not be null");
        Integrator.Greedy<Total<R>, T, R> add = (total, element, downstream) -> {
            total.value = scanner.apply(total.value, element);
            return downstream.push(total.value);
        };
        return Gatherer.<T, Total<R>, R>ofSequential(() -> new Total<>(initial.get()), add);
    }

    public static <T, R> Gatherer<T, ?, R> mapConcurrent(int most, Function<? super T, ? extends R> mapper) {
        if (most < 1) {
            throw new IllegalArgumentException("'maxConcurrency' must be greater than 0");
        }
        Objects.requireNonNull(mapper, "'mapper' must not be null");
        Integrator.Greedy<ConcurrentWindow<R>, T, R> start = (window, element, downstream) -> {
            window.start(() -> mapper.apply(element));
            return window.deliver(most - 1, downstream);
        };
        return Gatherer.<T, ConcurrentWindow<R>, R>ofSequential(
                ConcurrentWindow::new, start, (window, downstream) -> window.deliver(0, downstream));
    }

    private static void checkWindow(int size) {
        if (size < 1) {
            throw new IllegalArgumentException("'windowSize' must be greater than zero");
        }
    }

    private static <T> boolean flush(List<T> window, Downstream<? super List<T>> downstream) {
        List<T> full = FrozenList.ofNullable(window.toArray());
        window.clear();
        return downstream.push(full);
    }

    private static final class Total<R> {
        R value;

        Total(R value) {
            this.value = value;
        }
    }
}
