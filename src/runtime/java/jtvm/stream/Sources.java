package jtvm.stream;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.BaseStream;
import jtvm.util.Checks;

/** The sources, and what one thread does with them. */
final class Sources {
    private Sources() {}

    static Source of(Iterable<?> elements) {
        return new Source() {
            private Iterator<?> cursor;

            @Override
            public Object pull() {
                if (cursor == null) {
                    cursor = elements.iterator();
                }
                return cursor.hasNext() ? cursor.next() : END;
            }
        };
    }

    static Source of(Spliterator<?> spliterator) {
        Object[] slot = new Object[1];
        return () -> spliterator.tryAdvance(element -> slot[0] = element) ? slot[0] : Source.END;
    }

    static Source indexed(long from, long to, LongFunction<?> elementAt) {
        return new Source() {
            private long next = from;

            @Override
            public Object pull() {
                return next < to ? elementAt.apply(next++) : END;
            }
        };
    }

    static <T> Source iterate(T seed, UnaryOperator<T> step) {
        return new Source() {
            private T last = seed;
            private boolean started;

            @Override
            public Object pull() {
                if (started) {
                    last = step.apply(last);
                }
                started = true;
                return last;
            }
        };
    }

    static Source flatten(Source streams) {
        return new Source() {
            private BaseStream<?, ?> inner;
            private Iterator<?> cursor;

            @Override
            public Object pull() {
                while (inner == null || !cursor.hasNext()) {
                    if (inner != null) {
                        inner.close();
                    }
                    Object next = streams.pull();
                    if (next == END) {
                        return END;
                    }
                    inner = (BaseStream<?, ?>) next;
                    cursor = inner == null ? null : inner.sequential().iterator();
                }
                return cursor.next();
            }
        };
    }

    static Source concat(Source first, Source second) {
        return new Source() {
            private boolean firstEnded;

            @Override
            public Object pull() {
                Object element = firstEnded ? END : first.pull();
                firstEnded = element == END;
                return firstEnded ? second.pull() : element;
            }
        };
    }

    static <T> Source map(Source source, Function<T, ?> function) {
        return () -> {
            Object element = source.pull();
            return element == Source.END ? element : function.apply((T) element);
        };
    }

    static <T> Source filter(Source source, Predicate<T> test) {
        return () -> {
            Object element = source.pull();
            while (element != Source.END && !test.test((T) element)) {
                element = source.pull();
            }
            return element;
        };
    }

    static <T> Source takeWhile(Source source, Predicate<T> test) {
        return Sources.<T>map(source, element -> test.test(element) ? element : Source.END);
    }

    static <T> void forEach(Source source, Consumer<T> action) {
        for (Object element = source.pull(); element != Source.END; element = source.pull()) {
            action.accept((T) element);
        }
    }

    static <T, U> U fold(Source source, U result, BiFunction<U, ? super T, U> accumulator) {
        for (Object element = source.pull(); element != Source.END; element = source.pull()) {
            result = accumulator.apply(result, (T) element);
        }
        return result;
    }

    static List<Object> drain(Source source) {
        List<Object> all = new ArrayList<>();
        for (Object element = source.pull(); element != Source.END; element = source.pull()) {
            all.add(element);
        }
        return all;
    }

    static <T> Iterator<T> iterator(Source source) {
        return new Iterator<T>() {
            private Object ahead;
            private boolean fetched;

            @Override
            public boolean hasNext() {
                if (!fetched) {
                    ahead = source.pull();
                    fetched = true;
                }
                return ahead != Source.END;
            }

            @Override
            public T next() {
                Checks.more(hasNext());
                fetched = false;
                return (T) ahead;
            }
        };
    }
}
